package tms.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.protocol.Target;
import tms.strings.BadInputException;
import tms.strings.SafeText;
import tms.strings.TextFile;

/** Reads contacts as people write them, and as radio programming software exports them. */
public final class ContactsFile {
    private static final List<String> NAMES =
            List.of("name", "contactname", "callalias", "alias", "contact", "radioname", "callsign", "repeater");

    private static final Pattern CALLSIGN = Pattern.compile("(?=.*\\d)(?=.*[A-Z])[A-Z\\d/-]{3,12}");

    /** In a K7ABD list, the ID of a radio. */
    private static final Pattern PRIVATE_ID = Pattern.compile("(\\d++) ?[pP]");

    private Contacts contacts = new Contacts();
    private boolean first = true;

    /** Whether a row has shown the file to be a K7ABD list. */
    private boolean hasPrivateSuffix;

    private final Consumer<String> warn;

    private ContactsFile(Consumer<String> warn) {
        this.warn = warn;
    }

    public static Contacts read(Path file, Consumer<String> warn) throws IOException {

        try {
            TextFile.Source source =
                    () -> TextFile.reader(TextFile.open(file), file.toString(), UTF_8, TextFile.STRICT);
            var reader = new ContactsFile(warn);
            if (!QdmrCodeplug.read(file.toString(), source, reader::add)) {
                reader.read(file, new Table(file.toString(), source, ContactRows.KEY_NAMES, true));
            }
            reader.warnOfHiddenTeams(file);
            return reader.contacts;
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    private void read(Path file, Table table) {
        int label = table.column(NAMES);
        if (!table.hasHeader()) {
            readUnheaded(file, table);
            return;
        }
        if (label < 0) {
            throw new BadInputException(file + " has no column for the names; call it 'name'");
        }
        int callsign =
                table.column(List.of("callsign", "repeater")); // a Baofeng DM-32 has the callsign under "Repeater"
        var rows = new ContactRows(table, idColumn(table), false);
        table.forEach(row -> {
            Contacts.Details details = rows.hasDetails() ? rows.details(row, table.at(row, warn)) : null;
            for (ContactRows.Named named : rows.named(row, first)) {
                add(named, List.of(row.cell(label), callsign == label ? "" : row.cell(callsign)), details);
            }
            first = false;
        });
    }

    /** The column that a list would use. Where a list is refused or would find no IDs there, contacts must still open. */
    private static int idColumn(Table table) {
        int fallback = table.column(Columns.CONTACT_IDS);
        try {
            int column = table.targetColumn();
            boolean usable =
                    fallback < 0 || column == fallback || Targets.isLiteral(Table.id(table.firstValue(column)));
            return usable ? column : fallback;
        } catch (BadInputException e) {
            return fallback;
        }
    }

    private void warnOfHiddenTeams(Path file) {
        for (String team : contacts.teamNames()) {
            if (contacts.has(team)) {
                warn.accept(file + ": " + SafeText.quote(team)
                        + " is both a contact and a team, and means the contact; rename one");
            } else if (Targets.isLiteral(team)) {
                warn.accept(
                        file + ": the team " + SafeText.quote(team) + " reads as an ID, and means that ID; rename it");
            }
        }
    }

    /**
     * In a K7ABD list a bare ID is a talkgroup. Its sign may first come in the last row, and the file is then read
     * again.
     */
    private void readUnheaded(Path file, Table table) {
        boolean namedAsK7abd =
                String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT).startsWith("talkgroups__");
        if (!namedAsK7abd) {
            long piStarLine = table.firstPiStarLine();
            table.forEach(row -> {
                boolean isTitle =
                        row.number() < piStarLine && row.cells().stream().noneMatch(Targets::isLiteral);
                if (!isTitle) {
                    unheaded(row);
                }
            });
        }
        if (namedAsK7abd || hasPrivateSuffix) {
            contacts = new Contacts();
            table.forEach(this::k7abd);
        }
    }

    private void k7abd(Table.Row row) {
        Matcher radio = PRIVATE_ID.matcher(row.cell(1));
        if (radio.matches()) {
            add(radio.group(1), "private", row.cell(0));
        } else if (row.cells().size() == 2 && Targets.isDigits(Table.id(row.cell(1)))) {
            add(row.cell(1), "group", row.cell(0));
        } else {
            unheaded(row);
        }
    }

    private void add(String id, String type, String name) {
        add(new ContactRows.Named(id, type), List.of(name), null);
    }

    /**
     * A name and an ID in either order, and a call type; or in a list of IDs, the ID, a callsign and a person's name.
     */
    private void unheaded(Table.Row row) {
        if (ContactRows.isPiStar(row)) {
            add(ContactRows.piStar(row), List.of(row.cell(2)), null);
            return;
        }
        if (!Targets.isLiteral(row.cell(0)) && PRIVATE_ID.matcher(row.cell(1)).matches()) {
            hasPrivateSuffix = true;
            return;
        }
        int at = 0;
        if (Targets.isLiteral(row.cell(1)) || !Targets.isLiteral(row.cell(0))) {
            at = 1;
        }
        boolean typed = row.cells().size() == 3 && Columns.groupCall(row.cell(2), false) != null;
        boolean listed = at == 0
                && !typed
                && row.cell(0).length() >= 6
                && CALLSIGN.matcher(row.cell(1)).matches();
        add(row.cell(at), listed ? "" : row.cell(2), row.cell(1 - at));
    }

    private void add(ContactRows.Named named, List<String> names, Contacts.@Nullable Details details) {
        if (named.id().isEmpty()) {
            throw new BadInputException("the row has no ID; a contact is a name and an ID");
        }
        Target listed = Targets.literal(Table.id(named.id()));
        Boolean group = Columns.groupCall(named.callType(), true);
        Target target = Boolean.TRUE.equals(group) && listed.hasId() ? Target.group(listed.id()) : listed;
        boolean kindIsKnown = group != null || listed.kind() != Target.Kind.RADIO;
        for (String name : names) {
            if (!name.isEmpty()) {
                contacts.add(name, target, kindIsKnown);
            }
        }
        if (details != null) {
            contacts.describe(target, kindIsKnown, details);
        }
    }
}

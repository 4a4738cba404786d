package tms.message;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tms.protocol.Target;
import tms.strings.BadInputException;
import tms.strings.TextFile;

/** Reads contacts as people write them, and as radio programming software exports them. */
public final class ContactsFile {
    private static final List<String> NAMES =
            List.of("name", "contactname", "callalias", "alias", "contact", "radioname", "callsign", "repeater");
    private static final List<String> TYPES = List.of("calltype", "idtype", "contacttype", "type");

    /** Motorola's CPS 2 has a pair of columns for each kind of system: the ID, and then the call type. */
    private static final List<String> CPS_IDS =
            List.of("digitalcallsducalllstid", "capacitypluscallscapplusuclcalllstid");

    private static final Pattern CALLSIGN = Pattern.compile("(?=.*\\d)(?=.*[A-Z])[A-Z\\d/-]{3,12}");

    /** In a K7ABD list, the ID of a radio. */
    private static final Pattern PRIVATE_ID = Pattern.compile("(\\d++) ?[pP]");

    /** The description in Pi-Star's list, such as TG91. */
    private static final Pattern PI_STAR = Pattern.compile("(?:TG|PC|REF)\\d++");

    private static final Pattern PI_STAR_OPTION = Pattern.compile("\\d(?:\\.0+)?");

    private Contacts contacts = new Contacts();
    private boolean first = true;

    /** Whether a row has shown the file to be a K7ABD list. */
    private boolean hasPrivateSuffix;

    private ContactsFile() {}

    public static Contacts read(Path file, Consumer<String> warn) throws IOException {
        List<String> ids =
                Stream.concat(Columns.CONTACT_IDS.stream(), CPS_IDS.stream()).toList();
        try {
            TextFile.Source source = TextFile.source(file, warn);
            var reader = new ContactsFile();
            if (!QdmrCodeplug.read(file.toString(), source, reader::add)) {
                reader.read(file, new Table(file.toString(), source, ids, true));
            }
            return reader.contacts;
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    private void read(Path file, Table table) {
        int label = table.column(NAMES);
        int id = table.column(Columns.CONTACT_IDS);
        int callsign =
                table.column(List.of("callsign", "repeater")); // a Baofeng DM-32 has the callsign under "Repeater"
        int type = table.column(TYPES);
        if (!table.hasHeader()) {
            readUnheaded(file, table);
        } else if (label < 0) {
            throw new BadInputException(file + " has no column for the names; call it 'name'");
        } else if (table.column(CPS_IDS) >= 0) {
            List<int[]> pairs = CPS_IDS.stream()
                    .map(key ->
                            new int[] {table.column(List.of(key)), table.column(List.of(key.replace("lstid", "type")))})
                    .toList();
            table.forEach(row -> cps(row, label, pairs));
        } else {
            table.forEach(row ->
                    add(row.cell(id), row.cell(type), row.cell(label), callsign == label ? "" : row.cell(callsign)));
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
            table.forEach(this::unheaded);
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
        add(id, type, name, "");
    }

    /** The row under the header has labels in the user's language. A contact with neither ID is an analogue one. */
    private void cps(Table.Row row, int label, List<int[]> pairs) {
        for (int[] pair : pairs) {
            String id = row.cell(pair[0]);
            if (!id.isEmpty() && (!first || Targets.isLiteral(id))) {
                add(id, row.cell(pair[1]), row.cell(label), "");
            }
        }
        first = false;
    }

    /** An ID, an option, a name and a description. A spreadsheet may have added columns, or decimals. */
    private static boolean isPiStar(Table.Row row) {
        if (row.cells().size() < 4 || !PI_STAR_OPTION.matcher(row.cell(1)).matches()) {
            return false;
        }
        return row.cells().stream().skip(3).anyMatch(PI_STAR.asMatchPredicate());
    }

    /**
     * A name and an ID in either order, and a call type; or in a list of IDs, the ID, a callsign and a person's name.
     */
    private void unheaded(Table.Row row) {
        if (isPiStar(row)) {
            // Pi-Star's option is 0 for a talkgroup. A reflector is called privately.
            add(row.cell(0), Table.id(row.cell(1)).equals("0") ? "group" : "private", row.cell(2));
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
        add(row.cell(at), listed ? "" : row.cell(2), row.cell(1 - at), "");
    }

    private void add(String id, String type, String name, String alias) {
        if (id.isEmpty()) {
            throw new BadInputException("the row has no ID; a contact is a name and an ID");
        }
        Target listed = Targets.literal(Table.id(id));
        Boolean group = Columns.groupCall(type, true);
        Target target;
        if (Boolean.TRUE.equals(group) && listed.hasId()) {
            target = Target.group(listed.id());
        } else {
            target = listed;
        }
        for (String word : List.of(name, alias)) {
            if (!word.isEmpty()) {
                contacts.add(word, target, group != null || listed.kind() != Target.Kind.RADIO);
            }
        }
    }
}

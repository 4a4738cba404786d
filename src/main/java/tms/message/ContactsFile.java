package tms.message;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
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

    private final Contacts contacts = new Contacts();
    private boolean first = true;

    private ContactsFile() {}

    public static Contacts read(Path file, Consumer<String> warn) throws IOException {
        List<String> ids =
                Stream.concat(Columns.CONTACT_IDS.stream(), CPS_IDS.stream()).toList();
        try {
            return new ContactsFile()
                    .read(file.toString(), new Table(file.toString(), TextFile.source(file, warn), ids, true));
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    private Contacts read(String name, Table table) {
        int label = table.column(NAMES);
        int id = table.column(Columns.CONTACT_IDS);
        int callsign =
                table.column(List.of("callsign", "repeater")); // a Baofeng DM-32 has the callsign under "Repeater"
        int type = table.column(TYPES);
        if (!table.hasHeader()) {
            table.forEach(this::unheaded);
        } else if (label < 0) {
            throw new BadInputException(name + " has no column for the names; call it 'name'");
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
        return contacts;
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

    /** A name and an ID in either order, and a call type; or in a list of IDs, the ID, a callsign and a person's name. */
    private void unheaded(Table.Row row) {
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

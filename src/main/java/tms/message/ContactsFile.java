package tms.message;

import java.util.List;
import java.util.Locale;
import tms.protocol.Target;
import tms.text.BadInputException;
import tms.text.Safe;

/** Reads contacts as people write them, and as radio programming software exports them. */
public final class ContactsFile {
    private static final List<String> IDS =
            List.of("radioid", "callid", "dmrid", "contactid", "tg/dmrid", "target", "id", "to", "number");
    private static final List<String> NAMES =
            List.of("name", "contactname", "callalias", "alias", "contact", "callsign");
    private static final List<String> TYPES = List.of("calltype", "idtype", "contacttype", "type");

    private ContactsFile() {}

    public static Contacts parse(String name, String text) {
        var table = new Table(name, text, IDS);
        var contacts = new Contacts();
        int id = table.column(IDS);
        int label = table.column(NAMES);
        int callsign = table.column(List.of("callsign"));
        int type = table.column(TYPES);
        if (table.hasHeader() && label < 0) {
            throw new BadInputException(name + " has no column for the names; call it 'name'");
        }
        table.forEach(line -> {
            if (table.hasHeader()) {
                Target target = target(line.cell(id), line.cell(type));
                add(contacts, line.cell(label), target);
                add(contacts, line.cell(callsign), target);
            } else {
                int at = Targets.isLiteral(line.cell(1)) || !Targets.isLiteral(line.cell(0)) ? 1 : 0;
                add(contacts, line.cell(1 - at), target(line.cell(at), line.cell(2)));
            }
        });
        return contacts;
    }

    private static void add(Contacts contacts, String name, Target target) {
        if (!name.isEmpty()) {
            contacts.add(name, target);
        }
    }

    /** Some programs number the call types: 1 group, 2 private, 3 all. */
    private static Target target(String id, String type) {
        if (id.isEmpty()) {
            throw new BadInputException("the row has no ID; a contact is a name and an ID");
        }
        Target target = Targets.literal(Table.id(id));
        String kind = Table.id(type).toLowerCase(Locale.ROOT).replaceAll("\\s|[_-]|call", "");
        return switch (kind) {
            case "", "private", "individual", "radio", "2" -> target;
            case "group", "talkgroup", "tg", "all", "1", "3" -> target.hasId() ? Target.group(target.id()) : target;
            default ->
                throw new BadInputException(
                        "the call type " + Safe.quote(type) + " is neither Private Call, Group Call nor All Call");
        };
    }
}

package tms.message;

import java.util.List;
import tms.protocol.Target;
import tms.text.BadInputException;

/** Reads contacts as people write them, and as radio programming software exports them. */
public final class ContactsFile {
    private static final List<String> IDS = Columns.CONTACT_IDS;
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

    private static Target target(String id, String type) {
        if (id.isEmpty()) {
            throw new BadInputException("the row has no ID; a contact is a name and an ID");
        }
        Target target = Targets.literal(Table.id(id));
        return Columns.isGroupCall(type) && target.hasId() ? Target.group(target.id()) : target;
    }
}

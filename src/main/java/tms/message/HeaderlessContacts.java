package tms.message;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tms.strings.BadInputException;

/**
 * Reads contacts that have no header: a name and an ID in either order, and perhaps a call type. Lists of talkgroups look
 * just like lists of radios, so something in the file must say what its bare IDs are.
 */
final class HeaderlessContacts {
    private static final Pattern CALLSIGN = Pattern.compile("[A-Z\\d]{1,3}\\d[A-Z]{1,4}(?:[/-]\\w{1,3})?");
    private static final int SHORTEST_AMATEUR_ID = 6;

    /** In a K7ABD list, the ID of a radio. */
    private static final Pattern PRIVATE_ID = Pattern.compile("(\\d++) ?[pP]");

    private record Listed(String name, Party party, long line) {}

    private final Table table;
    private final ContactsFile.Sink sink;
    private final List<Listed> listed = new ArrayList<>();

    /** In a K7ABD list a bare ID is a talkgroup. Its sign may first come in the last row. */
    private boolean isK7abd;

    /** Where talkgroups are marked as such, the others are radios. */
    private boolean marksTalkgroups;

    HeaderlessContacts(Table table, String fileName, ContactsFile.Sink sink) {
        this.table = table;
        this.sink = sink;
        isK7abd = fileName.toLowerCase(Locale.ROOT).startsWith("talkgroups__");
    }

    void read(Consumer<BadInputException> faults) {
        if (!isK7abd && isAmateurIdList()) {
            table.forEach(row -> sink.add(row.cell(1), Party.of(row.cell(0), CallType.PRIVATE), row.number()), faults);
            return;
        }
        table.forEach(this::add, faults);

        for (Listed contact : listed) {
            Party party = contact.party;
            boolean isBare = party.type() == null && party.doubt() == null && Targets.isDigits(party.written());
            if (isBare && isK7abd) {
                party = Party.of(party.written(), CallType.GROUP);
            } else if (isBare && !marksTalkgroups) {
                faults.accept(missingHeader());
                continue;
            }
            sink.add(contact.name, party, contact.line);
        }
    }

    /** As {@code DMRIds.dat} is: an ID, a callsign, and a person's name. */
    private boolean isAmateurIdList() {
        List<Row> sample = table.sample();
        long amateurs = sample.stream()
                .filter(row -> Targets.isLiteral(row.cell(0)) && row.cell(0).length() >= SHORTEST_AMATEUR_ID)
                .filter(row -> CALLSIGN.matcher(row.cell(1)).matches())
                .filter(row -> row.width() != 3 || Words.callType(row.cell(2)) == null)
                .count();
        return amateurs * 2 >= sample.size();
    }

    private static boolean startsWithId(Row row) {
        return Targets.isLiteral(row.cell(0)) && !Targets.isLiteral(row.cell(1));
    }

    private void add(Row row) {
        if (row.looksLikeComment()) {
            return;
        }
        int id = startsWithId(row) ? 0 : 1;
        Matcher radio = PRIVATE_ID.matcher(row.cell(id));
        Party party;
        if (radio.matches()) {
            isK7abd = true;
            party = Party.of(radio.group(1), CallType.PRIVATE);
        } else {
            party = Party.of(row.cell(id), row.cell(2));
            marksTalkgroups |= party.type() == CallType.GROUP || party.written().regionMatches(true, 0, "tg", 0, 2);
        }
        listed.add(new Listed(row.cell(1 - id), party, row.number()));
    }

    private BadInputException missingHeader() {
        boolean idsLead = table.sample().stream().anyMatch(HeaderlessContacts::startsWithId);
        return new BadInputException(
                table.name() + " does not say whether its IDs are radios or talkgroups; add the first line "
                        + (idsLead ? "'ID,Name' or 'Talkgroup,Name'" : "'Name,ID' or 'Name,Talkgroup'"));
    }
}

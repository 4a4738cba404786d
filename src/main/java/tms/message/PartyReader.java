package tms.message;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tms.strings.BadInputException;
import tms.strings.SafeText;
import tms.strings.Suggestions;

/** Reads whom each row under a header names. Lists and contacts both use it, so a table means the same as either. */
final class PartyReader {

    private static final Set<String> SUMS = Set.of("total", "totals", "grand total", "sum", "summe", "gesamt");
    private static final Map<String, String> TYT_TYPES = Map.of("1", "Group", "2", "Private", "3", "All");

    /** A reflector, which is 1, is called privately. */
    private static final Map<String, String> PI_STAR_TYPES = Map.of("0", "Group", "1", "Private", "2", "Private");

    private final Header header;
    private final int id;

    private final int talkgroup;

    /** Whether rows have both a radio and its talkgroup. */
    private final boolean hasHomeTalkgroups;

    /** The columns that may say yes to "is it a talkgroup?". */
    private final List<Integer> flags;

    private final int type;
    private final List<Integer> cpsIds;
    private final List<Integer> cpsTypes = new ArrayList<>();

    /** What the numbers among the call types mean, if the header shows the program. */
    private final Map<String, String> numberedTypes;

    /** The columns that are not read, but may show that a row is a talkgroup's. */
    private final List<Integer> unread = new ArrayList<>();

    private final Set<Integer> misspeltFlags = new HashSet<>();
    private final long firstLine;

    /** Throws if the header leaves open which column holds the IDs. */
    PartyReader(Header header, List<Row> sample) {
        this.header = header;
        id = IdColumn.of(header, sample);

        talkgroup = header.find(Column.TALKGROUP);
        hasHomeTalkgroups = IdColumn.hasBoth(sample, id, talkgroup);
        flags = header.all(Column.GROUP);
        if (talkgroup >= 0 && !(hasHomeTalkgroups && IdColumn.speaksOfRadios(header.key(id)))) {
            flags.add(talkgroup);
        }
        firstLine = sample.isEmpty() ? 0 : sample.get(0).number();
        cpsIds = header.all(Column.CPS_ID);
        for (int at : cpsIds) {
            cpsTypes.add(header.find(header.key(at).replace("lstid", "type")));
        }

        boolean isPiStar = header.key(1).equals("option") && header.key(3).equals("description");
        type = isPiStar ? 1 : header.find(Column.CALL_TYPE);
        if (isPiStar) {
            numberedTypes = PI_STAR_TYPES;
        } else {
            numberedTypes = isTytExport() ? TYT_TYPES : Map.of();
        }

        for (int at = 0; at < header.size(); at++) {
            if (header.column(at) == null) {
                addUnread(at);
            }
        }
    }

    private boolean isTytExport() {
        return header.find("Contact Name") >= 0 && header.find("Call Type") >= 0 && header.find("Call ID") >= 0;
    }

    private void addUnread(int at) {
        unread.add(at);
        if (header.key(at).contains("group")
                || Suggestions.closest(header.key(at), List.of("group", "talkgroup")) != null) {
            misspeltFlags.add(at);
        }
    }

    /** Whether the IDs' column is one for any target, and so may hold a number that is a name. */
    boolean holdsAnyTarget() {
        return header.key(id).equals("to") || header.key(id).equals("target");
    }

    /** A row of a CPS export may name one party for each kind of system, or none. Any other names one. */
    List<Party> read(Row row) {
        if (cpsIds.isEmpty()) {
            return List.of(party(row));
        }
        List<Party> parties = new ArrayList<>();
        for (int i = 0; i < cpsIds.size(); i++) {
            Party party = Party.of(row.cell(cpsIds.get(i)), row.cell(cpsTypes.get(i)));
            boolean isLabel = row.number() == firstLine && !Targets.isLiteral(party.written());
            if (!party.written().isEmpty() && !isLabel) {
                parties.add(party);
            }
        }
        return parties;
    }

    private Party party(Row row) {
        String callType = row.cell(type);
        Party party = Party.of(
                row.cell(row.cell(id).isEmpty() ? talkgroup : id),
                numberedTypes.getOrDefault(Party.of(callType, "").written(), callType));
        try {
            CallType implied = party.written().isEmpty() ? null : impliedType(row, party.type() != null);
            if (implied == null || party.type() == null) {
                return implied == null ? party : new Party(party.written(), implied, party.doubt());
            }
            boolean agree = (party.type() == CallType.PRIVATE) == (implied == CallType.PRIVATE);
            return agree ? party : party.doubted("the row says both that it is a talkgroup and that it is not");
        } catch (BadInputException e) {
            return party.doubted(String.valueOf(e.getMessage()));
        }
    }

    /** What the cells other than the call type say. Throws if one of them may mean two things. */
    private @Nullable CallType impliedType(Row row, boolean hasCallType) {
        if (id > 0 && SUMS.contains(row.cell(0).toLowerCase(Locale.ROOT))) {
            throw doubt(row, 0, "a sum, and no radio; remove or rename the row");
        } else if (row.cell(id).isEmpty() && hasHomeTalkgroups && !hasCallType) {
            throw doubt(
                    row,
                    talkgroup,
                    "that talkgroup, or a radio of it that has no ID; write tg: and its number as the ID");
        } else if (row.cell(id).isEmpty()) {
            return CallType.GROUP;
        }
        for (int at : flags) {
            CallType flagged = flag(row, at);
            if (flagged != null) {
                return flagged;
            }
        }
        for (int at : hasCallType ? List.<Integer>of() : unread) {
            if (isGroupCall(row.cell(at))
                    || (misspeltFlags.contains(at) && Boolean.TRUE.equals(Words.yesOrNo(row.cell(at))))) {
                throw doubt(row, at, "a talkgroup; if it does, call the column 'group', and otherwise remove it");
            }
        }
        return null;
    }

    /** Other words, such as "Night shift", are a label and say nothing. */
    private @Nullable CallType flag(Row row, int at) {
        if (Party.of(row.cell(at), "").written().equals("1")) {
            throw doubt(row, at, "yes, or group 1; write yes for a talkgroup, or rename the column");
        }
        Boolean isGroup = Words.yesOrNo(row.cell(at));
        if (isGroup == null) {
            return Words.callType(row.cell(at)) == CallType.GROUP ? CallType.GROUP : null;
        }
        return isGroup ? CallType.GROUP : CallType.PRIVATE;
    }

    /** In a list of radios, "Group" and "TG" are a surname and a province. */
    private boolean isGroupCall(String cell) {
        boolean isShort = cell.length() <= "group".length();
        return Words.callType(cell) == CallType.GROUP && !(isShort && IdColumn.speaksOfRadios(header.key(id)));
    }

    private BadInputException doubt(Row row, int at, String meanings) {
        return new BadInputException(SafeText.quote(row.cell(at)) + " under " + SafeText.quote(header.heading(at))
                + " may mean " + meanings);
    }
}

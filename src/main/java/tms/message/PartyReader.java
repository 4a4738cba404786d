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
    /** As people and spreadsheets write them, in some languages. */
    private static final Set<String> YES = Set.of(
            "yes",
            "y",
            "x",
            "t",
            "on",
            "true",
            "ja",
            "j",
            "wahr",
            "oui",
            "vrai",
            "si",
            "sí",
            "sì",
            "sim",
            "verdadero",
            "verdadeiro",
            "vero",
            "waar",
            "tak",
            "prawda",
            "sant",
            "да",
            "истина",
            "✓",
            "✔",
            "☑",
            "✅");

    private static final Set<String> NO = Set.of(
            "no", "n", "f", "off", "false", "0", "nein", "falsch", "non", "faux", "falso", "não", "nee", "onwaar",
            "nie", "fałsz", "nej", "falskt", "нет", "ложь");

    private static final Set<String> SUMS = Set.of("total", "totals", "grand total", "sum", "summe", "gesamt");
    private static final Map<String, String> TYT_TYPES = Map.of("1", "Group", "2", "Private", "3", "All");

    /** A reflector, which is 1, is called privately. */
    private static final Map<String, String> PI_STAR_TYPES = Map.of("0", "Group", "1", "Private", "2", "Private");

    private final Header header;
    private final int id;
    private final int name;
    private final int talkgroup;
    private final int groupFlag;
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
        name = header.find(Column.NAME);
        talkgroup = header.find(Column.TALKGROUP);
        groupFlag = header.find(Column.GROUP);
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

    /** Without IDs, a list's rows are found by their names. */
    boolean hasIds() {
        return id >= 0 || talkgroup >= 0 || !cpsIds.isEmpty();
    }

    String name(Row row) {
        return row.cell(name);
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
        boolean isInTalkgroupColumn = row.cell(id).isEmpty();
        String cell = row.cell(isInTalkgroupColumn ? talkgroup : id);
        String callType = row.cell(type);
        if (!numberedTypes.isEmpty()) {
            callType = numberedTypes.getOrDefault(Party.of(callType, "").written(), callType);
        }
        Party party = Party.of(cell, callType);
        try {

            refuseSum(row);
            CallType flagged = isInTalkgroupColumn ? CallType.GROUP : flaggedType(row);
            if (flagged == null && party.type() == null) {
                refuseUnreadSigns(row);
            }
            return flagged == null || cell.isEmpty() ? party : withType(party, flagged);
        } catch (BadInputException e) {
            return party.doubted(String.valueOf(e.getMessage()));
        }
    }

    private static Party withType(Party party, CallType flagged) {
        if (party.type() == null) {
            return new Party(party.written(), flagged, party.doubt());
        }
        boolean agree = (party.type() == CallType.PRIVATE) == (flagged == CallType.PRIVATE);
        return agree ? party : party.doubted("the row says both that it is a talkgroup and that it is not");
    }

    /** Beside a column of radios, a talkgroup is only the one that a radio belongs to. */
    private @Nullable CallType flaggedType(Row row) {
        CallType flagged = flag(row, groupFlag);
        boolean mayFlag = !row.cell(talkgroup).isEmpty()
                && (!Targets.isLiteral(row.cell(talkgroup)) || !IdColumn.speaksOfRadios(header.key(id)));
        return flagged == null && mayFlag ? flag(row, talkgroup) : flagged;
    }

    /** Other words, such as "Night shift", are a label and say nothing. */
    private @Nullable CallType flag(Row row, int at) {
        String cell = row.cell(at);
        if (cell.isEmpty()) {
            return null;
        } else if (isOne(cell)) {
            throw new BadInputException(SafeText.quote(cell) + " under " + SafeText.quote(header.heading(at))
                    + " may mean yes, or group 1; write yes for a talkgroup, or rename the column");
        }
        Boolean isGroup = yesOrNo(cell);
        if (isGroup == null) {
            return CallType.named(cell) == CallType.GROUP ? CallType.GROUP : null;
        }
        return isGroup ? CallType.GROUP : CallType.PRIVATE;
    }

    private static boolean isOne(String cell) {
        return Party.of(cell, "").written().equals("1");
    }

    /** Null for any other word. */
    static @Nullable Boolean yesOrNo(String cell) {
        String word = Party.of(cell, "").written().toLowerCase(Locale.ROOT);
        if (YES.contains(word) || word.equals("1")) {
            return true;
        }
        return NO.contains(word) ? false : null;
    }

    private void refuseSum(Row row) {
        if (id > 0 && SUMS.contains(row.cell(0).toLowerCase(Locale.ROOT))) {
            throw new BadInputException(
                    "the row " + SafeText.quote(row.cell(0)) + " may be a sum, and no radio; remove or rename it");
        }
    }

    private void refuseUnreadSigns(Row row) {
        for (int at : unread) {
            String cell = row.cell(at);
            if (misspeltFlags.contains(at) && Boolean.TRUE.equals(yesOrNo(cell))) {
                throw unreadSign(row, at, "group");
            } else if (isGroupCall(cell)) {
                throw unreadSign(row, at, "call type");
            }
        }
    }

    /** In a list of radios, "Group" and "TG" are a surname and a province. */
    private boolean isGroupCall(String cell) {
        boolean isShort = cell.length() <= "group".length();
        return CallType.named(cell) == CallType.GROUP && !(isShort && IdColumn.speaksOfRadios(header.key(id)));
    }

    private BadInputException unreadSign(Row row, int at, String meant) {
        return new BadInputException(SafeText.quote(header.heading(at)) + " is " + SafeText.quote(row.cell(at))
                + ", which may mean a talkgroup; if it does, call it '" + meant + "', and otherwise remove it");
    }
}

package tms.message;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a column of a list or of the contacts holds, and what it may be called. Of several names, the first counts most. */
enum Column {
    /** The columns that may hold the target come first, the surest one before the others. */
    TARGET("target"),
    TO("to", "radioid"),
    NAMED_ID(
            "callid",
            "dmrid",
            "contactid",
            "tgdmrid",
            "destid",
            "radio",
            "radiono",
            "radionr",
            "radionumber",
            "dmrno",
            "dmrnumber"),
    /** These often only count the rows. */
    BARE_ID("id", "number"),
    TALKGROUP("talkgroup", "talkgroupid", "talkgroupno", "talkgroupnumber", "tg", "tgid"),
    /** Motorola's CPS 2 has an ID and a call type for each kind of system. */
    CPS_ID("digitalcallsducalllstid", "capacitypluscallscapplusuclcalllstid"),
    CALL_TYPE("calltype", "idtype", "contacttype", "targettype", "type"),
    GROUP("group", "isgroup", "groupcall", "istalkgroup", "gruppe", "groupe", "grupo"),
    NAME("name", "contactname", "callalias", "contactsalias", "alias", "alphatag", "contact", "radioname"),
    /** A Baofeng DM-32 has the callsign under "Repeater". */
    CALLSIGN("callsign", "repeater"),
    TEXT("text", "message"),
    SUBJECT("subject"),
    FORMAT("format"),
    ACKS("acks"),
    TEAMS("teams", "team");

    private static final Map<String, Column> BY_KEY = new HashMap<>();

    static {
        for (Column column : values()) {
            for (String key : column.keys) {
                BY_KEY.put(key, column);
            }
        }
    }

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable
    final List<String> keys;

    Column(String... keys) {
        this.keys = List.of(keys);
    }

    /** By its name as {@link Suggestions#letters} has it; null for any other. */
    static @Nullable Column withKey(String key) {
        return BY_KEY.get(key);
    }

    boolean namesParty() {
        return compareTo(CPS_ID) <= 0;
    }
}

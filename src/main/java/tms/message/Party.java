package tms.message;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.protocol.Target;
import tms.strings.BadInputException;
import tms.strings.SafeText;
import tms.strings.Unicode;

/**
 * Whom a row names.
 *
 * @param written an ID, or in a list any target; empty if the row has none
 * @param type null if the row does not say, so that a bare ID is a radio's
 * @param doubt why the row cannot be taken at its word, if it cannot
 */
record Party(
        String written, @Nullable CallType type, @Nullable String doubt) {
    private static final Pattern WHOLE_NUMBER = Pattern.compile("(\\d++)(?:\\.(?:0{1,2}|0{4,})|,0{1,2})");
    private static final Pattern FORMATTED_NUMBER = Pattern.compile(
            "\\d{1,3}(?:[,'’\\h]\\d{3}){1,2}(?:\\.0++)?|\\d++\\.\\d++|\\d{1,3}\\.\\d{3}\\.\\d{3}|[\\d.,]++[eE]\\+?\\d++");

    /** The party of an ID's cell, without what a spreadsheet does to numbers. */
    static Party of(String cell, @Nullable CallType type) {
        if (cell.isEmpty() || Targets.isDigits(cell)) {
            return new Party(cell, type, null); // nearly every row of a long list, which so is spared the patterns
        }
        String id = Unicode.strip(cell).replaceFirst("^(?:'|=\"(.*)\"$)", "$1");
        Matcher whole = WHOLE_NUMBER.matcher(id);
        if (whole.matches()) {
            return new Party(whole.group(1), type, null);
        } else if (FORMATTED_NUMBER.matcher(id).matches()) {
            return new Party(
                    id,
                    type,
                    SafeText.quote(cell)
                            + " may be a formatted number; write an ID in plain digits, and a list with a space after each comma");
        }
        return new Party(id, type, null);
    }

    /** The same with a call type as a file words it, which may be empty. */
    static Party of(String cell, String callType) {
        CallType type = callType.isEmpty() ? null : Words.callType(callType);
        Party party = of(cell, type);
        if (type != null || callType.isEmpty()) {
            return party;
        }
        String cause =
                Targets.isLiteral(callType) ? " means different things in different programs" : " is not understood";
        return party.doubted(
                "the call type " + SafeText.quote(callType) + cause + "; write Private Call or Group Call");
    }

    Party doubted(String cause) {
        return new Party(written, type, doubt == null ? cause : doubt);
    }

    /** One of the targets that are written, as the call type makes it. Throws if it is in doubt. */
    Target called(Target listed) {
        if (doubt != null) {
            throw new BadInputException(doubt);
        }
        boolean isGroupCall = type == CallType.GROUP || type == CallType.ALL;
        if (type == null || isGroupCall == listed.isGroup()) {
            return listed;
        } else if (isGroupCall && listed.kind() == Target.Kind.RADIO && Targets.isBare(written)) {
            return Target.group(listed.id());
        }
        throw new BadInputException(SafeText.quote(written) + (isGroupCall ? " is no talkgroup" : " is a talkgroup")
                + ", though its row says otherwise; correct one of the two");
    }

    /** Whoever writes {@code tg:16777215} asks for just that. */
    boolean isAllCall() {
        return type == CallType.ALL || written.equals(Integer.toString(Target.MAX_ID));
    }
}

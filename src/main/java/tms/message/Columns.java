package tms.message;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.strings.BadInputException;
import tms.strings.SafeText;

/**
 * What the columns of lists and contacts are called, and what their call types mean. Names are as {@link Table#key} has
 * them.
 */
final class Columns {
    /** The names for an ID in a contacts file, the best first. */
    static final List<String> CONTACT_IDS =
            List.of("radioid", "callid", "dmrid", "contactid", "tg/dmrid", "target", "id", "to", "number");

    private static final List<String> FIRST = List.of("target", "to", "radioid");
    private static final List<String> EQUALS = List.of("callid", "dmrid", "contactid", "tg/dmrid", "number", "radio");

    /** Every name for the target in a list. */
    static final List<String> TARGETS =
            List.of("target", "to", "radioid", "callid", "dmrid", "contactid", "tg/dmrid", "number", "radio", "id");

    /** "True", as spreadsheets write it in their users' languages. */
    private static final Set<String> TRUE =
            Set.of("true", "wahr", "vrai", "verdadero", "verdadeiro", "vero", "waar", "prawda", "sant");

    private static final Pattern NOISE = Pattern.compile("\\s|[_-]|call");

    /** Call types in some of the languages of programming software, without their spaces. */
    private static final Pattern GROUP = Pattern.compile(
            "gruppenruf|appeldegroupe|llamada(de|en)grupo|chamada(de|em)grupo|chiamatadigruppo|groepsoproep");

    private static final Pattern PRIVATE = Pattern.compile(
            "(einzel|privat)ruf|appel(individuel|privé)|(llamada|chamada)privada|chiamataprivata|privéoproep");

    private Columns() {}

    /**
     * Which of a list's columns holds the target. A bare "id" is last, since it often counts the rows; so may "number".
     */
    static @Nullable String target(List<String> keys, UnaryOperator<String> spelling) {
        for (String key : FIRST) {
            if (keys.contains(key)) {
                return key;
            }
        }
        List<String> rivals = new ArrayList<>(
                keys.stream().filter(EQUALS::contains).distinct().toList());
        boolean numberMayCountRows = rivals.equals(List.of("number")) && keys.indexOf("id") > keys.indexOf("number");
        if (numberMayCountRows) {
            rivals.add("id");
        }
        if (rivals.size() > 1) {
            throw new BadInputException("both " + SafeText.quote(spelling.apply(rivals.get(0))) + " and "
                    + SafeText.quote(spelling.apply(rivals.get(1)))
                    + " may hold the target; rename the right one to 'to'");
        }
        if (rivals.isEmpty()) {
            return keys.contains("id") ? "id" : null;
        }
        return rivals.get(0);
    }

    static boolean isTrue(String cell) {
        return TRUE.contains(cell.toLowerCase(Locale.ROOT));
    }

    /** Throws if the call type is not understood. */
    static boolean isGroupCall(String type) {
        Boolean group = groupCall(type, true);
        if (group == null) {
            throw new BadInputException(
                    "the call type " + SafeText.quote(type) + " is neither Private Call, Group Call nor All Call");
        }
        return group;
    }

    /**
     * Whether a call type is a talkgroup's; nothing if it is not understood. Some programs number them: 1 group, 2
     * private, 3 all.
     */
    static @Nullable Boolean groupCall(String type, boolean translated) {
        String kind = NOISE.matcher(Table.id(type).toLowerCase(Locale.ROOT)).replaceAll("");
        return switch (kind) {
            case "", "private", "individual", "radio", "2" -> false;
            case "group", "talkgroup", "tg", "groupall", "all", "1", "3" -> true;
            default -> translated ? translatedGroupCall(kind) : null;
        };
    }

    private static @Nullable Boolean translatedGroupCall(String kind) {
        if (GROUP.matcher(kind).matches()) {
            return true;
        }
        return PRIVATE.matcher(kind).matches() ? false : null;
    }
}

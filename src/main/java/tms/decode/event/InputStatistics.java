package tms.decode.event;

import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import tms.strings.Wording;

/** Counts what was passed over and notes how the input was read, to tell the user afterwards. */
public final class InputStatistics {
    public static final String VOICE = "voice burst";
    public static final String IDLE = "idle or signalling burst";
    public static final String UNRELATED = "packet of other traffic";

    public static final String VOICE_CALL = "voice call";
    public static final String NO_DATA = "packet of a link's own, such as a login";
    public static final String UNKNOWN_HEX = "piece of unknown hex";

    /** Worth saying even when other messages were found. */
    public static final String UNVERIFIED = "possible DMR Standard text";

    private static final int MAX_KINDS = 12;

    private final Map<String, Long> counts = new LinkedHashMap<>();
    private final Set<EmptyCause> suspected = EnumSet.of(EmptyCause.UNKNOWN);
    private final Set<EmptyCause> ruledOut = EnumSet.noneOf(EmptyCause.class);
    private final Set<String> notations = new LinkedHashSet<>();
    private boolean hasMessages;

    /** The kind is a noun, which may go on with " of " and more. */
    public void count(String kind) {
        if (counts.size() < MAX_KINDS || counts.containsKey(kind)) {
            counts.merge(kind, 1L, Long::sum);
        }
    }

    public void suspect(EmptyCause cause) {
        suspected.add(cause);
    }

    public void ruleOut(EmptyCause cause) {
        ruledOut.add(cause);
    }

    /** The likeliest reason, if nothing was found. */
    public EmptyCause emptyCause() {
        Set<EmptyCause> causes = EnumSet.copyOf(suspected);
        if (counts.containsKey(VOICE) || counts.containsKey(VOICE_CALL)) {
            causes.add(EmptyCause.VOICE_ONLY);
        }
        if (counts.containsKey(UNRELATED)) {
            causes.add(EmptyCause.OTHER_TRAFFIC);
        }
        if (!counts.isEmpty()) {
            causes.remove(EmptyCause.NO_PACKETS);
        }
        causes.removeAll(ruledOut);
        return causes.iterator().next();
    }

    public void noteMessage() {
        hasMessages = true;
    }

    public boolean hasMessages() {
        return hasMessages;
    }

    public void noteNotation(String description) {
        notations.add(description);
    }

    /** The unusual notations in which frames were found. */
    public Set<String> notations() {
        return notations;
    }

    /** How many stood among other words with neither a size nor a checksum, and so may have been mere pieces. */
    public long unverifiedTexts() {
        return counts.getOrDefault(UNVERIFIED, 0L);
    }

    /** Such as "412 voice bursts, 3 packets of link type 249"; empty if nothing was seen. */
    @Override
    public String toString() {
        var words = new StringJoiner(", ");
        counts.forEach((kind, count) -> {
            int of = kind.contains(" of ") ? kind.indexOf(" of ") : kind.length();
            words.add(Wording.count(count, kind.substring(0, of)) + kind.substring(of));
        });
        return words.toString();
    }
}

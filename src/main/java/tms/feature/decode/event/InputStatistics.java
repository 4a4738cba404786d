package tms.feature.decode.event;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import tms.strings.Wording;

/** Counts what was passed over, to say what an input held when it held no message. */
public final class InputStatistics {
    public static final String VOICE = "voice burst";
    public static final String IDLE = "idle or signalling burst";
    public static final String UNRELATED = "packet of other traffic";

    public static final String UNKNOWN_HEX = "piece of unknown hex";

    /** Worth saying even when other messages were found. */
    public static final String UNVERIFIED = "possible DMR Standard text";

    private static final int MAX_KINDS = 12;

    private final Map<String, Long> counts = new LinkedHashMap<>();

    /** The kind is a noun, which may go on with " of " and more. */
    public void count(String kind) {
        if (counts.size() < MAX_KINDS || counts.containsKey(kind)) {
            counts.merge(kind, 1L, Long::sum);
        }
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

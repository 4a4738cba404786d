package tms.health;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tms.locate.LocateOutcome;
import tms.message.Format;
import tms.station.Outcome;

/** What the test of one radio has found out so far. What is null or missing was not tried. */
final class Observations {
    final Map<Probe, Outcome> outcomes = new EnumMap<>(Probe.class);

    /** The packets in hex, a line each. They hold nothing private: see {@link RadioTrial}. */
    final List<String> packets = new ArrayList<>();

    @Nullable
    Outcome ping;

    LocateOutcome.@Nullable Status position;

    /** The format in which the radio answered the question. */
    @Nullable
    Format answerFormat;

    /** Whether another tms held the usual port while a text went from another. */
    boolean usualPortWasOpen;

    /** Whether the user ended the test early. */
    boolean stopped;

    boolean isAcknowledged(Probe probe) {
        Outcome outcome = outcomes.get(probe);
        return outcome != null && outcome.status() == Outcome.Status.DELIVERED;
    }

    boolean wasSent(Probe probe) {
        Outcome outcome = outcomes.get(probe);
        return outcome != null && outcome.attempts() > 0;
    }
}

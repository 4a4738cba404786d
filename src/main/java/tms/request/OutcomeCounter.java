package tms.request;

import java.util.EnumMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import tms.station.Outcome;
import tms.station.Request;
import tms.strings.Wording;

/** Counts the outcomes of a run, and passes each on. */
public final class OutcomeCounter {
    private BiConsumer<OutgoingMessage, Outcome> sink;
    private final Map<Outcome.Status, Integer> counts = new EnumMap<>(Outcome.Status.class);
    private int total;
    private @Nullable String fault;

    public OutcomeCounter(BiConsumer<OutgoingMessage, Outcome> sink) {
        this.sink = sink;
    }

    /** The history comes first, since printing may fail. */
    public void recordIn(BiConsumer<Request, Outcome> history) {
        BiConsumer<OutgoingMessage, Outcome> print = sink;
        sink = (message, outcome) -> {
            history.accept(message.request(), outcome);
            print.accept(message, outcome);
        };
    }

    public void add(OutgoingMessage message, Outcome outcome) {
        count(outcome.status());
        if (outcome.localFault()) {
            fault = outcome.error();
        }
        sink.accept(message, outcome);
    }

    public void count(Outcome.Status status) {
        counts.put(status, of(status) + 1);
        total++;
    }

    public int of(Outcome.Status status) {
        return counts.getOrDefault(status, 0);
    }

    public int total() {
        return total;
    }

    public boolean allSucceeded() {
        return of(Outcome.Status.DELIVERED) + of(Outcome.Status.SENT) == total;
    }

    /** The latest fault on this machine, if there was one. */
    public @Nullable String fault() {
        return fault;
    }

    /** Such as "12 delivered, 4 unconfirmed". */
    @Override
    public String toString() {
        var words = new StringJoiner(", ").setEmptyValue("none yet");
        counts.forEach((status, count) -> words.add(count + " " + Wording.key(status)));
        return words.toString();
    }
}

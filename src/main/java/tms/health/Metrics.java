package tms.health;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tms.link.LinkState;
import tms.outbox.Counters;
import tms.outbox.TextStatus;
import tms.store.Store;
import tms.strings.Wording;
import tms.system.Trouble;

/** A service's state in Prometheus' text format. No label holds a text or a radio's ID. */
public final class Metrics {
    private final StringBuilder out = new StringBuilder();

    /** While the store cannot be read there are no figures of the outbox, but the problems must still be told. */
    public static String of(Status status, Store store) {
        try {
            return new Metrics(status, store.read(Map.of(), Counters::read)).toString();
        } catch (IOException e) {
            return new Metrics(status, null).toString();
        }
    }

    /** The counters are those of {@link Counters#read}. */
    private Metrics(Status status, @Nullable Map<String, Long> counters) {
        if (counters != null && status.isStoreReadable()) {
            outbox(status, counters);
        }
        declare("tms_link_up", "gauge", "Whether a link to the radios is up.");
        for (LinkState link : status.services().get(0).links()) {
            // The name of a master's link ends in a login ID, which holds a radio's.
            sample("tms_link_up", "link", link.name().replaceFirst("^master-.*", "master"), link.isUp() ? 1 : 0);
        }
        declare("tms_problems", "gauge", "Whether there is a problem of this kind.");
        for (Trouble kind : Trouble.values()) {
            sample("tms_problems", "kind", Wording.key(kind), status.has(kind) ? 1 : 0);
        }
    }

    private void outbox(Status status, Map<String, Long> counters) {
        gauge(
                "tms_outbox_waiting",
                "Texts that wait in the outbox.",
                status.outbox().waiting());
        gauge(
                "tms_outbox_oldest_seconds",
                "How long the oldest of them has waited.",
                status.outbox().oldest().toSeconds());
        gauge(
                "tms_questions_open",
                "Questions that nobody has answered yet.",
                status.outbox().openQuestions());
        declare("tms_texts_total", "counter", "Texts of the outbox that have ended, by their outcome.");
        for (TextStatus outcome : EnumSet.complementOf(EnumSet.of(TextStatus.QUEUED))) {
            sample("tms_texts_total", "outcome", outcome.key(), counters.getOrDefault(outcome.key(), 0L));
        }
        timeToAir(counters);
    }

    private void timeToAir(Map<String, Long> counters) {
        String name = "tms_time_to_air_seconds";
        declare(name, "histogram", "The time from a text's arrival to its first transmission.");
        long count = 0;
        for (long bound : Counters.TIME_TO_AIR_BOUNDS) {
            count += counters.getOrDefault(Counters.timeToAirUpTo(bound), 0L);
            sample(name + "_bucket", "le", bound == Long.MAX_VALUE ? "+Inf" : seconds(bound), count);
        }
        out.append(name + "_sum " + seconds(counters.getOrDefault(Counters.TIME_TO_AIR_SUM, 0L)) + "\n");
        out.append(name + "_count " + count + "\n");
    }

    private static String seconds(long millis) {
        return BigDecimal.valueOf(millis, 3).stripTrailingZeros().toPlainString();
    }

    private void gauge(String name, String help, long value) {
        declare(name, "gauge", help);
        out.append(name + " " + value + "\n");
    }

    private void declare(String name, String type, String help) {
        out.append("# HELP " + name + " " + help + "\n# TYPE " + name + " " + type + "\n");
    }

    private void sample(String name, String label, String labelValue, long value) {
        out.append(name + "{" + label + "=\"" + labelValue + "\"} " + value + "\n");
    }

    @Override
    public String toString() {
        return out.toString();
    }
}

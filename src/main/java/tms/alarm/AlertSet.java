package tms.alarm;

import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The alerts in one notification of Alertmanager or Grafana, whether they fire or are over.
 *
 * @param truncated how many more the notification has left out
 */
public record AlertSet(List<Alert> alerts, int truncated) {
    /**
     * One alert.
     *
     * @param id its fingerprint, or else a digest of its labels. It is the same each time that the alert fires.
     * @param start when this firing began, by the sender's clock
     * @param words its own short text, without its state
     */
    public record Alert(String id, @Nullable Instant start, boolean fires, String words) {}

    AlertSet censored(UnaryOperator<String> censor) {
        return new AlertSet(
                alerts.stream()
                        .map(alert -> new Alert(alert.id, alert.start, alert.fires, censor.apply(alert.words)))
                        .toList(),
                truncated);
    }

    /** Whether it tells of nothing that an earlier one has not. */
    boolean repeats(AlertSet earlier) {
        return earlier.firings().containsAll(firings()) && truncated <= earlier.truncated;
    }

    private Set<String> firings() {
        return alerts.stream()
                .filter(Alert::fires)
                .map(alert -> alert.start == null ? alert.id : alert.id + "@" + alert.start)
                .collect(Collectors.toSet());
    }

    String column() {
        return String.join(" ", firings());
    }

    static AlertSet read(String column, int truncated) {
        return new AlertSet(
                Stream.of(column.split(" ", -1))
                        .map(id -> new Alert(id, null, true, ""))
                        .toList(),
                truncated);
    }
}

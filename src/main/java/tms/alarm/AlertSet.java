package tms.alarm;

import java.time.Instant;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The alerts in one notification of Alertmanager or Grafana, whether they fire or are over.
 *
 * @param truncated how many more the notification has left out
 * @param origin the sender's own address, which tells two sites apart; empty if it gives none
 */
public record AlertSet(List<Alert> alerts, int truncated, String origin) {
    /**
     * One alert.
     *
     * @param id its fingerprint, or else its labels. It is the same each time that the alert fires.
     * @param start when this firing began, by the sender's clock
     * @param words its own short text, without its state
     */
    public record Alert(String id, @Nullable Instant start, boolean fires, String words) {}

    AlertSet censored(UnaryOperator<String> censor) {
        return new AlertSet(
                alerts.stream()
                        .map(alert -> new Alert(alert.id, alert.start, alert.fires, censor.apply(alert.words)))
                        .toList(),
                truncated,
                censor.apply(origin));
    }
}

package tms.delivery;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.link.LinkConfig;
import tms.sharing.Session;
import tms.station.Outcome;
import tms.station.Pacer;
import tms.strings.Wording;

/** Messages that are all known before the first is sent. */
public final class Batch implements Delivery.Source {
    private final List<OutgoingMessage> messages;
    private final LinkConfig linkConfig;
    private final OutcomeCounter outcomes;
    private final long started = System.nanoTime();
    private @Nullable Duration estimate;

    public Batch(List<OutgoingMessage> messages, LinkConfig linkConfig, OutcomeCounter outcomes) {
        this.messages = messages;
        this.linkConfig = linkConfig;
        this.outcomes = outcomes;
    }

    /** Counts each as not sent, and says how long sending them would take. */
    public String rehearse() {
        Duration airtime = Duration.ZERO;
        for (OutgoingMessage message : messages) {
            outcomes.add(message, Outcome.NOT_SENT);
            airtime = airtime.plus(linkConfig.cost(message.request().outbound()).airtime());
        }
        return "Dry run: " + Wording.count(messages.size(), "message") + ", " + Wording.duration(airtime)
                + " of airtime"
                + (estimate().isZero()
                        ? ""
                        : ", about " + Wording.duration(estimate()) + " at this duty without retries")
                + ". Nothing was sent.";
    }

    private Duration estimate() {
        estimate = estimate != null
                ? estimate
                : Pacer.estimate(messages.stream().map(OutgoingMessage::request).toList(), linkConfig);
        return estimate;
    }

    @Override
    public void start(Session session) {
        for (OutgoingMessage message : messages) {
            session.submit(message.request(), outcome -> outcomes.add(message, outcome));
        }
    }

    /** The time left is that of the first tries; after them it depends on who answers. */
    @Override
    public String progress(String waiting) {
        Duration left = estimate().minusNanos(System.nanoTime() - started);
        String time =
                left.toSeconds() < 1 || messages.size() == 1 ? waiting : "about " + Wording.duration(left) + " left";
        return messages.size() == 1
                ? time
                : outcomes.total() + "/" + messages.size() + ": " + outcomes + (time.isEmpty() ? "" : "; " + time);
    }
}

package tms.delivery;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.link.LinkPlan;
import tms.sharing.Session;
import tms.station.Outcome;
import tms.station.Pacer;
import tms.text.Words;

/** Messages that are all known before the first is sent. */
public final class Batch implements Delivery.Source {
    private final List<Outgoing> messages;
    private final LinkPlan plan;
    private final Tally tally;
    private final long started = System.nanoTime();
    private @Nullable Duration estimate;

    public Batch(List<Outgoing> messages, LinkPlan plan, Tally tally) {
        this.messages = messages;
        this.plan = plan;
        this.tally = tally;
    }

    /** Counts each as not sent, and says how long sending them would take. */
    public String rehearse() {
        Duration airtime = Duration.ZERO;
        for (Outgoing message : messages) {
            tally.add(message, Outcome.NOT_SENT);
            airtime = airtime.plus(plan.cost(message.request().parcel()).airtime());
        }
        return "Dry run: " + Words.count(messages.size(), "message") + ", " + Words.duration(airtime) + " of airtime"
                + (estimate().isZero() ? "" : ", about " + Words.duration(estimate()) + " at this duty without retries")
                + ". Nothing was sent.";
    }

    private Duration estimate() {
        estimate = estimate != null
                ? estimate
                : Pacer.estimate(messages.stream().map(Outgoing::request).toList(), plan);
        return estimate;
    }

    @Override
    public void start(Session session) {
        for (Outgoing message : messages) {
            session.submit(message.request(), outcome -> tally.add(message, outcome));
        }
    }

    /** The time left is that of the first tries; after them it depends on who answers. */
    @Override
    public String progress(String waiting) {
        Duration left = estimate().minusNanos(System.nanoTime() - started);
        String time =
                left.toSeconds() < 1 || messages.size() == 1 ? waiting : "about " + Words.duration(left) + " left";
        return messages.size() == 1
                ? time
                : tally.total() + "/" + messages.size() + ": " + tally + (time.isEmpty() ? "" : "; " + time);
    }
}

package tms.request;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.link.LinkConfig;
import tms.sharing.Session;
import tms.station.Outcome;
import tms.station.Pacer;
import tms.strings.Notices;
import tms.strings.Wording;

/** Messages that are all known before the first is sent. */
public final class Batch implements SendRun.Source {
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

    /** Also says how long sending them would take. */
    @Override
    public boolean dryRun(Notices notices) {
        Duration airtime = Duration.ZERO;
        for (OutgoingMessage message : messages) {
            outcomes.add(message, Outcome.NOT_SENT);
            airtime = airtime.plus(linkConfig.cost(message.request().packet()).airtime());
        }
        String line = "Dry run: " + Wording.count(messages.size(), "message") + ", " + Wording.duration(airtime)
                + " of airtime";
        if (!estimate().isZero()) {
            line += ", about " + Wording.duration(estimate()) + " at this duty without retries";
        }
        notices.note(line + ". Nothing was sent.");
        return true;
    }

    private Duration estimate() {
        if (estimate == null) {
            estimate = Pacer.estimate(
                    messages.stream().map(OutgoingMessage::request).toList(), linkConfig);
        }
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
        if (messages.size() == 1) {
            return waiting;
        }
        Duration left = estimate().minusNanos(System.nanoTime() - started);
        String time;
        if (left.toSeconds() < 1) {
            time = waiting;
        } else {
            time = "about " + Wording.duration(left) + " left";
        }
        String counts = outcomes.total() + "/" + messages.size() + ": " + outcomes;
        return time.isEmpty() ? counts : counts + "; " + time;
    }
}

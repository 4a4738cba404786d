package tms.delivery;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.cli.command.Command;
import tms.cli.option.Context;
import tms.cli.option.StationOptions;
import tms.cli.output.Report;
import tms.cli.output.Terminal;
import tms.link.Endpoint;
import tms.protocol.Airtime;
import tms.sharing.Session;
import tms.station.Outcome;
import tms.station.Pacer;
import tms.text.Words;

/** Messages that are all known before the first is sent. */
public final class Batch implements Delivery.Source {
    private final List<Outgoing> messages;
    private final Report report;
    private @Nullable Duration estimate;
    private final long started = System.nanoTime();

    public Batch(List<Outgoing> messages, Report report) {
        this.messages = messages;
        this.report = report;
    }

    /** Sends them, and returns the exit code. */
    public int send(Context context, StationOptions station, boolean list) throws IOException {
        List<Endpoint> endpoints = new ArrayList<>();
        for (Outgoing message : messages) {
            endpoints.add(message.request().to());
        }
        boolean completed = messages.isEmpty() || Delivery.run(context, station, endpoints, this);
        return report.finish(list || messages.size() > 1, completed);
    }

    /** Prints what would be sent, and how long that would take. */
    public int rehearse(Terminal terminal) {
        Duration airtime = Duration.ZERO;
        for (Outgoing message : messages) {
            report.add(message, Outcome.NOT_SENT);
            airtime = airtime.plus(Airtime.flight(message.request().size()));
        }
        terminal.note("Dry run: " + Words.count(messages.size(), "message") + ", " + Words.duration(airtime)
                + " of airtime"
                + (estimate().isZero() ? "" : ", about " + Words.duration(estimate()) + " at this duty without retries")
                + ". Nothing was sent.");
        return Command.OK;
    }

    private Duration estimate() {
        estimate = estimate != null
                ? estimate
                : Pacer.estimate(messages.stream().map(Outgoing::request).toList());
        return estimate;
    }

    @Override
    public void start(Session session) {
        for (Outgoing message : messages) {
            session.submit(message.request(), outcome -> report.add(message, outcome));
        }
    }

    /** The time left is that of the first tries; after them it depends on who answers. */
    @Override
    public String progress() {
        Duration left = estimate().minusNanos(System.nanoTime() - started);
        String time = left.toSeconds() < 1 ? "waiting for answers" : "about " + Words.duration(left) + " left";
        return messages.size() == 1
                ? time
                : report.total() + "/" + messages.size() + ": " + report.counts() + "; " + time;
    }
}

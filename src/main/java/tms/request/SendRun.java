package tms.request;

import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import tms.link.LinkRequirements;
import tms.protocol.LrrpPdu;
import tms.protocol.Port;
import tms.protocol.Target;
import tms.sharing.Session;
import tms.sharing.SharedLink;
import tms.sharing.UserInterface;
import tms.station.Request;
import tms.strings.Notices;

/** One command's time at the station: it takes the ports, waits for the outcome of each request, and survives Ctrl-C honestly. */
public final class SendRun {
    private static final Duration TICK = Duration.ofSeconds(1);

    /** Hands requests to a session, at once or as they come. */
    public interface Source {
        void start(Session session);

        /** Counts each message as not sent. Returns whether all could have been. */
        boolean dryRun(Notices notices);

        /** Whether no more requests will come. */
        default boolean isExhausted() {
            return true;
        }

        /** What to show while it runs, given what the session is waiting for. */
        default String progress(String waiting) {
            return waiting;
        }
    }

    private final SharedLink sharedLink;
    private final UserInterface ui;
    private boolean stopped;

    public SendRun(SharedLink sharedLink, UserInterface ui) {
        this.sharedLink = sharedLink;
        this.ui = ui;
    }

    /** Sends messages that are all known. Returns false if it was stopped. */
    public boolean send(List<OutgoingMessage> messages, OutcomeCounter outcomes) throws IOException {
        return send(messages, new Batch(messages, sharedLink.config(), outcomes));
    }

    /**
     * Nothing is sent if any message would leave by the wrong route. Whatever happens after that, each gets its
     * outcome.
     *
     * @param samples all the messages, or for a stream some that are like those which will come
     * @return false if it was stopped
     */
    public boolean send(List<OutgoingMessage> samples, Source source) throws IOException {
        if (samples.isEmpty()) {
            return true;
        }
        try (var session = new Session(sharedLink, requirements(samples), ui)) {
            ui.onStop(() -> session.loop().execute(() -> stopped = true));
            session.start(null);
            if (stopped) {
                session.abandon(null); // so that every request is at once not sent
            }
            source.start(session);
            BooleanSupplier finished = () -> stopped || (source.isExhausted() && session.pending() == 0);
            try {
                while (ui.showsProgress() && !finished.getAsBoolean()) {
                    ui.status(source.progress(session.describeWait()));
                    int pending = session.pending();
                    session.runUntil(() -> finished.getAsBoolean() || session.pending() != pending, TICK);
                }
                session.runUntil(finished, null);
                ui.status("");
            } catch (IOException e) {
                session.abandon(String.valueOf(e.getMessage()));
                throw e;
            }
            session.abandon(null);
        }
        return !stopped;
    }

    private LinkRequirements requirements(List<OutgoingMessage> messages) throws IOException {
        Set<Target> targets = new LinkedHashSet<>();
        Map<Target.Kind, Target> kinds = new LinkedHashMap<>();
        Set<Port> services = new LinkedHashSet<>();
        Set<LinkRequirements.Extra> extras = new LinkedHashSet<>();
        for (OutgoingMessage message : messages) {
            Request request = message.request();
            targets.add(request.to());
            kinds.putIfAbsent(request.to().kind(), request.to());
            if (request.pdu() == null) {
                extras.add(LinkRequirements.Extra.ECHOES);
            } else if (request.pdu() instanceof LrrpPdu) {
                extras.add(LinkRequirements.Extra.POSITIONS);
            } else {
                services.add(Port.of(request.pdu()));
            }
        }
        sharedLink.config().guard(targets);
        return new LinkRequirements(services, extras, LinkRequirements.Role.SENDER, List.copyOf(kinds.values()));
    }
}

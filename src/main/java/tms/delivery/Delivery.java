package tms.delivery;

import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import tms.link.Needs;
import tms.protocol.Port;
import tms.protocol.Target;
import tms.sharing.MeetingPlace;
import tms.sharing.Operator;
import tms.sharing.Session;
import tms.station.Request;

/** One command's time at the station: it takes the ports, sees its requests through, and survives Ctrl-C honestly. */
public final class Delivery {
    private static final Duration TICK = Duration.ofSeconds(1);

    /** Hands requests to a session, at once or as they come. */
    interface Source {
        void start(Session session);

        /** Whether no more requests will come. */
        default boolean isExhausted() {
            return true;
        }

        /** What to show while it runs, given what the session is waiting for. */
        default String progress(String waiting) {
            return waiting;
        }
    }

    private final MeetingPlace place;
    private final Operator operator;
    private boolean stopped;

    public Delivery(MeetingPlace place, Operator operator) {
        this.place = place;
        this.operator = operator;
    }

    /** Sends messages that are all known. Returns false if it was stopped. */
    public boolean send(List<Outgoing> messages, Tally tally) throws IOException {
        return messages.isEmpty() || run(messages, new Batch(messages, place.plan(), tally));
    }

    /** Sends each line of a stream. The samples are like the messages that will come. Returns false if it was stopped. */
    public boolean send(List<Outgoing> samples, LineFeed feed) throws IOException {
        return run(samples, feed);
    }

    /** Nothing is sent if any would leave by the wrong route. Whatever happens after that, each gets its outcome. */
    private boolean run(List<Outgoing> samples, Source source) throws IOException {
        try (var session = new Session(place, needs(samples), operator)) {
            operator.onStop(() -> session.execute(() -> stopped = true));
            session.start(null);
            if (stopped) {
                session.abandon(null); // so that every request is at once not sent
            }
            source.start(session);
            BooleanSupplier finished = () -> stopped || (source.isExhausted() && session.pending() == 0);
            try {
                while (operator.isWatching() && !finished.getAsBoolean()) {
                    operator.status(source.progress(session.waiting()));
                    int pending = session.pending();
                    session.runUntil(() -> finished.getAsBoolean() || session.pending() != pending, TICK);
                }
                session.runUntil(finished, null);
                operator.status("");
            } catch (IOException e) {
                session.abandon(String.valueOf(e.getMessage()));
                throw e;
            }
            session.abandon(null);
        }
        return !stopped;
    }

    private Needs needs(List<Outgoing> messages) throws IOException {
        Set<Target> targets = new LinkedHashSet<>();
        Map<Target.Kind, Target> kinds = new LinkedHashMap<>();
        Set<Port> services = new LinkedHashSet<>();
        boolean echoes = false;
        for (Outgoing message : messages) {
            Request request = message.request();
            targets.add(request.to());
            kinds.putIfAbsent(request.to().kind(), request.to());
            echoes |= request.pdu() == null;
            if (request.pdu() != null) {
                services.add(Port.of(request.pdu()));
            }
        }
        place.plan().guard(targets);
        return new Needs(services, echoes, false, List.copyOf(kinds.values()));
    }
}

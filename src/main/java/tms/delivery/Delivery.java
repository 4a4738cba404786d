package tms.delivery;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import tms.cli.option.Context;
import tms.cli.option.StationOptions;
import tms.cli.output.Terminal;
import tms.link.Endpoint;
import tms.sharing.MeetingPlace;
import tms.sharing.Session;

/** One command's time at the station: it takes the ports, sees its requests through, and survives Ctrl-C honestly. */
public final class Delivery implements Session.Observer {
    private static final Duration TICK = Duration.ofSeconds(1);

    /** Hands requests to a session, at once or as they come. */
    public interface Source {
        void start(Session session);

        /** Whether no more requests will come. */
        default boolean isExhausted() {
            return true;
        }

        /** What to show on a terminal while it runs. */
        default String progress() {
            return "";
        }
    }

    private final Context context;
    private boolean stopped;

    private Delivery(Context context) {
        this.context = context;
    }

    /** Returns false if it was stopped. Whatever happens after the first request, each gets its outcome. */
    public static boolean run(Context context, StationOptions station, List<Endpoint> endpoints, Source source)
            throws IOException {
        station.guard(endpoints);
        Set<Integer> ports = new TreeSet<>();
        for (Endpoint to : endpoints) {
            ports.add(to.localPort());
        }
        return new Delivery(context).run(station.site(context, link -> {}), List.copyOf(ports), source);
    }

    private boolean run(MeetingPlace site, List<Integer> ports, Source source) throws IOException {
        Terminal terminal = context.terminal();
        try (var session = new Session(site, new Session.Ports(ports, List.of()), this)) {
            context.onStop().accept(() -> session.execute(() -> stopped = true));
            session.awaitPorts();
            if (stopped) {
                session.abandon(null); // so that every request is at once not sent
            }
            source.start(session);
            BooleanSupplier finished = () -> stopped || (source.isExhausted() && session.pending() == 0);
            try {
                while (terminal.isInteractive() && !finished.getAsBoolean()) {
                    terminal.status(source.progress());
                    int pending = session.pending();
                    session.runUntil(() -> finished.getAsBoolean() || session.pending() != pending, TICK);
                }
                session.runUntil(finished, null);
                terminal.status("");
            } catch (IOException e) {
                session.abandon(String.valueOf(e.getMessage()));
                throw e;
            }
            session.abandon(null);
        }
        return !stopped;
    }

    @Override
    public void warn(String message) {
        context.terminal().warn(message);
    }

    @Override
    public void debug(String message) {
        context.terminal().debug(message);
    }
}

package tms.http.server;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.util.thread.Scheduler;

/**
 * Cuts off the clients that keep the server waiting. Jetty's own timeout starts anew with each byte, and its connection
 * limit turns the newcomer away, so with those alone a few slow clients could keep an alarm out.
 */
final class ClientDeadlines implements Connection.Listener {
    /** Past this many waiting connections, the one that has waited longest is closed. */
    static final int MAX_WAITING = 256;

    /**
     * How long a connection may rest between requests. If the server closed it first, that could cross a new request, which a
     * proxy then answers with 502. Caddy closes its own after two minutes, and Alertmanager after five.
     */
    static final Duration KEEP_ALIVE = Duration.ofMinutes(6);

    private final Scheduler timer;
    private final Duration patience;

    /** The oldest comes first. */
    private final Map<Connection, Scheduler.Task> waiting = new LinkedHashMap<>();

    ClientDeadlines(Scheduler timer, Duration patience) {
        this.timer = timer;
        this.patience = patience;
    }

    @Override
    public void onOpened(Connection connection) {
        start(connection);
    }

    @Override
    public void onClosed(Connection connection) {
        stop(connection);
    }

    /** It is the client's turn: to send the head of its first request, or a body. */
    void start(Connection connection) {
        start(connection, patience);
    }

    /** The client has had an answer, and may use the connection again. */
    void keepAlive(Connection connection) {
        start(connection, KEEP_ALIVE);
    }

    private void start(Connection connection, Duration time) {
        Connection oldest = null;
        synchronized (this) {
            stop(connection);
            if (connection.getEndPoint().isOpen()) {
                waiting.put(connection, timer.schedule(() -> cutOff(connection), time));
            }
            if (waiting.size() > MAX_WAITING) {
                oldest = waiting.keySet().iterator().next();
                stop(oldest);
            }
        }
        if (oldest != null) {
            cutOff(oldest);
        }
    }

    /** It is the server's turn. */
    synchronized void stop(Connection connection) {
        Scheduler.Task deadline = waiting.remove(connection);
        if (deadline != null) {
            deadline.cancel();
        }
    }

    private static void cutOff(Connection connection) {
        connection.getEndPoint().close();
    }
}

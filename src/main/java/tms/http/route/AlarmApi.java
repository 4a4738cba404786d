package tms.http.route;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import tms.http.server.HttpException;
import tms.http.server.HttpServer;
import tms.http.server.Reply;
import tms.http.server.RequestHead;
import tms.http.server.Router;
import tms.http.server.Token;
import tms.link.control.Route;
import tms.store.Sqlite;
import tms.store.Store;
import tms.strings.Notices;
import tms.strings.SafeText;
import tms.system.Threads;
import tms.system.Trouble;
import tms.system.TroubleRecord;

/** Says which request goes to which route, and on which threads. */
public final class AlarmApi implements Router {
    private static final int MAX_WAITING = 256;
    private static final int PUBLISH_THREADS = 8;
    private static final int LOOKUP_THREADS = 4;
    private static final int HISTORY_THREADS = 16;
    private static final Duration LAST_WRITE = Duration.ofSeconds(2);
    private static final Set<String> GET_SUFFIXES = Set.of("send", "publish", "trigger");

    private static final List<String> READ = List.of("GET", "HEAD");
    private static final List<String> PUBLISH = List.of("POST", "PUT");

    private final Token token;
    private final Notices notices;
    private final TroubleRecord trouble;
    private final Publisher publisher;
    private final Lookups lookups;
    private final Store store;

    // Neither a locked outbox, a costly request nor a slow reader of the history may hold up the others.
    private final ExecutorService publishThreads = Threads.pool("tms-publish", PUBLISH_THREADS, MAX_WAITING);
    private final ExecutorService lookupThreads = Threads.pool("tms-lookup", LOOKUP_THREADS, MAX_WAITING);
    private final ExecutorService historyThreads = Threads.pool("tms-history", HISTORY_THREADS, MAX_WAITING);

    private AlarmApi(Token token, ApiSettings settings) {
        this.token = token;
        notices = settings.notices();
        trouble = new TroubleRecord(settings.folder());
        store = settings.newStore();
        publisher = new Publisher(settings, store, token);
        lookups = new Lookups(settings, store);
    }

    /** Serves until the result is closed. */
    public static Closeable serve(InetSocketAddress address, Token token, ApiSettings settings) throws IOException {
        Sqlite.warmUp(); // so that the first alarm does not wait for it
        var api = new AlarmApi(token, settings);
        var server = new HttpServer(address, HttpServer.PATIENCE, api);
        settings.notices().note("Taking alarms at " + server.url());
        return () -> api.stop(server);
    }

    /** What is being stored still gets its answer, so that its client does not send it twice. */
    private void stop(HttpServer server) throws IOException {
        Threads.finish(publishThreads, LAST_WRITE);
        server.close();
        publishThreads.shutdownNow();
        lookupThreads.shutdownNow();
        historyThreads.shutdownNow();
        store.close();
    }

    @Override
    public Route route(RequestHead request) {
        List<String> path = request.path();
        if (path.equals(List.of("v1", "health"))) {
            allow(request, READ, "");
            return new Route(lookupThreads, body -> lookups.health(query(request)));
        }
        token.check(request);
        if (path.size() > 1 && path.get(0).equals("v1")) {
            return lookup(request, path.subList(1, path.size()));
        }
        if (path.equals(List.of("metrics")) && READ.contains(request.method())) {
            return new Route(lookupThreads, body -> lookups.metrics());
        }
        if (path.size() == 2 && GET_SUFFIXES.contains(path.get(1))) {
            allow(request, List.of("GET", "POST", "PUT"), "");
        } else if (path.size() <= 1 || (path.size() == 2 && path.get(1).equals("message"))) {
            allow(request, PUBLISH, "; a device that can only GET takes /TARGETS/send?message=");
        } else {
            throw notFound();
        }
        long arrived = System.nanoTime();
        return new Route(publishThreads, body -> publisher.publish(request, body, arrived));
    }

    private Route lookup(RequestHead request, List<String> path) {
        if (path.equals(List.of("history"))) {
            allow(request, List.of("GET"), "");
            return new Route(historyThreads, body -> lookups.history(query(request)));
        }
        if (path.size() != 2 || !path.get(1).matches("\\d{1,18}")) {
            throw notFound();
        }
        long id = Long.parseLong(path.get(1));
        if (path.get(0).equals("questions")) {
            allow(request, READ, "");
            return new Route(lookupThreads, body -> lookups.question(id));
        }
        if (!path.get(0).equals("outbox")) {
            throw notFound();
        }
        if (request.method().equals("DELETE")) {
            return new Route(lookupThreads, body -> lookups.cancel(id));
        }
        allow(request, List.of("GET", "HEAD", "DELETE"), "");
        return new Route(lookupThreads, body -> lookups.text(id));
    }

    private Query query(RequestHead request) {
        return new Query(request.query(), notices::warn);
    }

    private static void allow(RequestHead request, List<String> methods, String advice) {
        if (!methods.contains(request.method())) {
            throw HttpException.methodNotAllowed(
                    methods,
                    SafeText.quote(request.method()) + " is not allowed here; use " + String.join(" or ", methods)
                            + advice);
        }
    }

    /** The path is not quoted, since a misplaced token may be in it. */
    private static HttpException notFound() {
        return new HttpException(
                HttpException.NOT_FOUND,
                "there is no such route; there are /TARGETS, /TARGETS/send, /TARGETS/message, /v1/outbox/ID, /v1/questions/ID, /v1/history, /v1/health and /metrics");
    }

    /** Many clients drop a refusal in silence, so the listener says it too. Only who has the token can make it a problem. */
    @Override
    public Reply.Whole refuse(RequestHead request, HttpException refusal) {
        String cause = token.hideIn(String.valueOf(refusal.getMessage())).replace('\n', ' ');
        notices.warn("http: " + refusal.status() + " for " + request.client() + ": " + cause);
        if (token.isShownBy(request) && isAlarm(request)) {
            trouble.add(Trouble.REFUSED_ALARM, "an alarm from " + request.client() + " was refused: " + cause);
        }
        return Replies.of(refusal.status(), refusal.headers(), reply -> reply.put("error", cause));
    }

    /** Uptime Kuma looks at a Discord webhook with a bare GET before each alarm. */
    private static boolean isAlarm(RequestHead request) {
        List<String> path = request.path();
        boolean isLookup = path.size() > 1 && path.get(0).equals("v1");
        boolean isGetRoute = path.size() == 2 && GET_SUFFIXES.contains(path.get(1));
        boolean hasWords = PUBLISH.contains(request.method())
                || isGetRoute
                || request.query().get("message") != null;
        return hasWords && !isLookup && !QueryKeys.isTrial(request.query());
    }
}

package tms.http.server;

import static java.util.Objects.requireNonNullElse;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;
import tms.system.Log;

/** Serves HTTP/1.1 with Jetty, on a few threads however many clients there are. */
public final class HttpServer implements Closeable {
    /** The time that a client gets for the head of its first request, for each body, and to take an answer. */
    public static final Duration PATIENCE = Duration.ofSeconds(10);

    private static final Log LOG = Log.of(HttpServer.class);
    private static final int MAX_THREADS = 8;
    private static final int MIN_THREADS = 4;
    private static final int MAX_HEAD = 16 << 10;

    /** With the system's usual 50, a burst of connections has to wait a second for each retry of its SYN. */
    private static final int ACCEPT_QUEUE = 1024;

    private final Server server;
    private final ServerConnector connector;

    /** Serves from now on. */
    public HttpServer(InetSocketAddress address, Duration patience, Router router) throws IOException {
        var threads = new QueuedThreadPool(MAX_THREADS, MIN_THREADS);
        threads.setName("tms-http");
        threads.setDaemon(true);
        server = new Server(threads);

        var deadlines = new ClientDeadlines(server.getScheduler(), patience);
        connector = new ServerConnector(server, 1, 1, new HttpConnectionFactory(configuration(patience)));
        connector.setHost(address.getHostString());
        connector.setPort(address.getPort());
        connector.setAcceptQueueSize(ACCEPT_QUEUE);
        connector.setIdleTimeout(ClientDeadlines.KEEP_ALIVE.toMillis());
        connector.addEventListener(deadlines);
        server.addConnector(connector);

        handleWith(new Exchange.Shared(router, deadlines, new Semaphore(RequestBody.SHARED_BYTES)));
        start(address);
    }

    private static HttpConfiguration configuration(Duration patience) {
        var configuration = new HttpConfiguration();
        configuration.setIdleTimeout(patience.toMillis()); // within a request
        configuration.setSendServerVersion(false);
        configuration.setRequestHeaderSize(MAX_HEAD);
        // The cache takes 100 KB for each connection that is kept alive.
        configuration.setHeaderCacheSize(0);
        configuration.setHeaderCacheCaseSensitive(true);
        // A path names no file here, so Jetty's checks would only refuse contacts with odd names.
        configuration.setUriCompliance(UriCompliance.UNSAFE);
        return configuration;
    }

    private void handleWith(Exchange.Shared shared) {
        server.setHandler(new Handler.Abstract() {
            @Override
            public boolean handle(Request request, Response response, Callback finished) {
                new Exchange(shared, request, response, finished).start();
                return true;
            }
        });
        server.setErrorHandler((request, response, finished) -> {
            String cause = explain(response.getStatus(), request.getAttribute(ErrorHandler.ERROR_MESSAGE));
            new Exchange(shared, request, response, finished).refuse(new HttpException(response.getStatus(), cause));
            return true;
        });
    }

    private static String explain(int status, @Nullable Object jettysMessage) {
        if (status == 414 || status == 431) {
            return "the URL and the headers are larger than the limit of 16 KiB; send a long text as the body";
        }
        return "the request is not valid HTTP (" + jettysMessage + "); in a URL, write a space as %20 and % as %25";
    }

    private void start(InetSocketAddress address) throws IOException {
        try {
            server.start();
        } catch (Exception e) {
            close();
            String cause = requireNonNullElse(e.getCause(), e).getMessage();
            throw new IOException(
                    "cannot serve HTTP on " + address.getHostString() + " port " + address.getPort() + ": " + cause, e);
        }
    }

    public String url() {
        String host = connector.getHost();
        return "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + connector.getLocalPort() + "/";
    }

    @Override
    public void close() {
        try {
            server.stop();
        } catch (Exception e) {
            LOG.debug("the HTTP server did not stop cleanly: ", e);
        }
    }
}

package tms.http.server;

import static java.util.Objects.requireNonNullElse;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpURI;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import tms.strings.BadInputException;
import tms.system.Log;

/** One request: it is routed by its head, read whole without holding a thread, run, and answered. */
final class Exchange {
    private static final Log LOG = Log.of(Exchange.class);
    private static final Set<String> METHODS_WITH_BODY = Set.of("POST", "PUT");
    private static final int STREAM_BUFFER = 32 << 10;

    /**
     * What all exchanges share.
     *
     * @param bodyBytes see {@link RequestBody#SHARED_BYTES}
     */
    record Shared(Router router, ClientDeadlines deadlines, Semaphore bodyBytes) {}

    private final Shared shared;
    private final Request request;
    private final Response response;
    private final Callback finished;
    private final Connection connection;
    private final RequestBody body;
    private long mebibytesRead;

    Exchange(Shared shared, Request request, Response response, Callback finished) {
        this.shared = shared;
        this.request = request;
        this.response = response;
        this.finished = finished;
        connection = request.getConnectionMetaData().getConnection();
        body = new RequestBody(shared.bodyBytes, request.getLength());
    }

    void start() {
        shared.deadlines.start(connection);
        Request.addCompletionListener(request, failure -> body.release());
        request.addIdleTimeoutListener(timeout -> false); // while its action waits, the client is not to blame
        Router.Route route;
        try {
            route = shared.router.route(head());
            RequestBody.checkLength(request.getLength());
        } catch (HttpException e) {
            refuseUnread(e);
            return;
        }
        read(route);
    }

    private RequestHead head() {
        Map<String, String> headers = new HashMap<>();
        for (HttpField field : request.getHeaders()) {
            headers.putIfAbsent(field.getLowerCaseName(), requireNonNullElse(field.getValue(), ""));
        }
        HttpURI uri = request.getHttpURI();
        String target = requireNonNullElse(uri.getPathQuery(), "");
        if (uri.getFragment() != null) { // no client sends a fragment, so this is a text such as Pump#3
            target += "#" + uri.getFragment();
        }
        return RequestHead.of(Request.getRemoteAddr(request), request.getMethod(), target, headers);
    }

    private void read(Router.Route route) {
        for (Content.Chunk chunk = request.read(); chunk != null; chunk = request.read()) {
            if (Content.Chunk.isFailure(chunk)) {
                connection.getEndPoint().close();
                finished.failed(chunk.getFailure());
                return;
            }
            try {
                if (METHODS_WITH_BODY.contains(request.getMethod())) {
                    body.append(chunk.getByteBuffer());
                }
            } catch (HttpException e) {
                refuseUnread(e);
                return;
            } finally {
                chunk.release();
            }
            if (chunk.isLast()) {
                submit(route);
                return;
            }
        }
        // A large body on a slow line gets its time anew for each MiB.
        if (Request.getContentBytesRead(request) >> 20 > mebibytesRead) {
            mebibytesRead++;
            shared.deadlines.start(connection);
        }
        request.demand(() -> read(route));
    }

    private void submit(Router.Route route) {
        shared.deadlines.stop(connection);
        try {
            route.executor().execute(() -> run(route.action()));
        } catch (RejectedExecutionException e) {
            refuse(HttpException.unavailable("tms is too busy, or is stopping; try again"));
        }
    }

    private void run(Router.Action action) {
        try {
            Reply reply = action.run(body.toByteArray());
            if (reply instanceof Reply.JsonLines lines) {
                stream(lines);
            } else {
                send((Reply.Whole) reply);
            }
        } catch (HttpException e) {
            refuse(e);
        } catch (BadInputException e) {
            refuse(new HttpException(HttpException.BAD_REQUEST, String.valueOf(e.getMessage())));
        } catch (IOException | UncheckedIOException e) {
            refuse(HttpException.unavailable(String.valueOf(e.getMessage())));
        } catch (RuntimeException | OutOfMemoryError e) {
            LOG.stackTrace(e);
            refuse(new HttpException(500, "an internal error, which listen -v shows in full: " + e));
        }
    }

    /** A client that stops reading is cut off by Jetty's idle timeout. */
    private void stream(Reply.JsonLines lines) throws IOException {
        response.getHeaders().put(HttpHeader.CONTENT_TYPE, "application/x-ndjson");
        var out = new BufferedOutputStream(Content.Sink.asOutputStream(response), STREAM_BUFFER);
        lines.writeTo(out);
        out.close(); // not after a fault, so that a part cannot pass for the whole
        shared.deadlines.keepAlive(connection);
        finished.succeeded();
    }

    /** Answers a request that Jetty has found fault with, or whose action has failed. */
    void refuse(HttpException refusal) {
        if (response.isCommitted()) {
            finished.failed(refusal);
        } else {
            send(shared.router.refuse(head(), refusal));
        }
    }

    private void send(Reply.Whole reply) {
        shared.deadlines.keepAlive(connection);
        response.write(true, prepare(reply), finished);
    }

    /**
     * Answers at once, and then drops the rest of the body. Closing on a client that still sends would lose it the
     * answer.
     */
    private void refuseUnread(HttpException refusal) {
        body.release();
        boolean clientWaits = request.getHeaders().contains(HttpHeader.EXPECT, "100-continue")
                && Request.getContentBytesRead(request) == 0;
        if (clientWaits) {
            refuse(refusal);
            return;
        }
        Reply.Whole reply = shared.router.refuse(head(), refusal);
        Callback dropped = Callback.from(() -> shared.deadlines.keepAlive(connection), finished);
        Callback answered = Callback.from(() -> Content.Source.consumeAll(request, dropped), finished::failed);
        response.write(false, prepare(reply), answered);
    }

    private ByteBuffer prepare(Reply.Whole reply) {
        response.setStatus(reply.status());
        response.getHeaders().put(HttpHeader.CONTENT_TYPE, "application/json");
        reply.headers().forEach(response.getHeaders()::put);
        response.getHeaders().put(HttpHeader.CONTENT_LENGTH, reply.body().length);
        return ByteBuffer.wrap(reply.body());
    }
}

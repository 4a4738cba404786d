package tms.http.server;

import java.io.IOException;
import java.util.concurrent.Executor;
import tms.strings.BadInputException;

/** Says what each request means. It is called on the server's own threads, and so must not wait. */
public interface Router {
    /**
     * What a request asks for. It may wait. An {@link IOException} becomes a 503, and a {@link BadInputException} a
     * 400.
     */
    @FunctionalInterface
    interface Action {
        Reply run(byte[] body) throws IOException;
    }

    /** An action, and where it runs once the whole request is there. */
    record Route(Executor executor, Action action) {}

    /** Throws an {@link HttpException} to refuse a request before its body is read. */
    Route route(RequestHead request);

    /** Words a refusal, which may also be the server's own. */
    Reply.Whole refuse(RequestHead request, HttpException refusal);
}

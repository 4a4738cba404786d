package tms.http.server;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;

/** The answer to a request. */
public sealed interface Reply {
    /** A body that is in memory, and is JSON unless a header says otherwise. Sending it holds no thread. */
    record Whole(int status, Map<String, String> headers, byte[] body) implements Reply {}

    /** JSON Lines of any length. They are written on the route's thread, as fast as the client takes them. */
    @FunctionalInterface
    non-sealed interface JsonLines extends Reply {
        void writeTo(OutputStream out) throws IOException;
    }
}

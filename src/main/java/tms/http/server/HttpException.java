package tms.http.server;

import java.util.List;
import java.util.Map;

/** A request that is refused. The message names the cause, and is sent to the client. */
public final class HttpException extends RuntimeException {
    public static final int BAD_REQUEST = 400;
    public static final int NOT_FOUND = 404;

    private static final String RETRY_SECONDS = "10";

    private final int status;
    private final Map<String, String> headers;

    public HttpException(int status, String message) {
        this(status, message, Map.of());
    }

    private HttpException(int status, String message, Map<String, String> headers) {
        super(message);
        this.status = status;
        this.headers = headers;
    }

    /** Some clients, such as wget, send their password only after this challenge. */
    static HttpException unauthorized(String message) {
        return new HttpException(401, message, Map.of("WWW-Authenticate", "Basic realm=\"tms\""));
    }

    public static HttpException methodNotAllowed(List<String> allowed, String message) {
        return new HttpException(405, message, Map.of("Allow", String.join(", ", allowed)));
    }

    static HttpException tooLarge(String message) {
        return new HttpException(413, message);
    }

    /** The same request may succeed later. */
    public static HttpException unavailable(String message) {
        return new HttpException(503, message, Map.of("Retry-After", RETRY_SECONDS));
    }

    public int status() {
        return status;
    }

    public Map<String, String> headers() {
        return headers;
    }
}

package tms.http.route;

import java.io.ByteArrayOutputStream;
import java.util.Map;
import tms.http.server.Reply;
import tms.terminal.JsonLine;
import tms.terminal.JsonObject;

/** Writes the routes' answers. */
final class Replies {
    private Replies() {}

    static Reply.Whole ok(JsonObject body) {
        return of(200, Map.of(), body);
    }

    static Reply.Whole of(int status, Map<String, String> headers, JsonObject body) {
        var bytes = new ByteArrayOutputStream();
        new JsonLine(bytes).print(body);
        return new Reply.Whole(status, headers, bytes.toByteArray());
    }
}

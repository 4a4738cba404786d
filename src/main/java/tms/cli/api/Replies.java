package tms.cli.api;

import java.io.ByteArrayOutputStream;
import java.util.Map;
import tms.cli.output.JsonLine;
import tms.cli.output.JsonObject;
import tms.http.Reply;

/** Writes the routes' answers. */
final class Replies {
    private Replies() {}

    static Reply.Json ok(JsonObject body) {
        return of(200, Map.of(), body);
    }

    static Reply.Json of(int status, Map<String, String> headers, JsonObject body) {
        var bytes = new ByteArrayOutputStream();
        new JsonLine(bytes).print(body);
        return new Reply.Json(status, headers, bytes.toByteArray());
    }
}

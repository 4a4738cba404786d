package tms.http.webhook;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tms.http.server.Form;
import tms.http.server.RequestHead;
import tms.strings.BadInputException;
import tms.strings.TextFile;

/**
 * What the body of a request says. Whatever it does not say is empty.
 *
 * @param alerts its alerts, if it comes from Alertmanager or Grafana; their text is then the message
 */
record AlarmBody(
        String topic,
        String title,
        String message,
        String priority,
        @Nullable AlertGroup alerts) {
    private static final List<String> MESSAGE_FIELDS = List.of("message", "text", "msg");
    private static final String FORM = "application/x-www-form-urlencoded";
    private static final String WANTED =
            "send plain text, JSON with 'alerts', or JSON or a form with 'message', 'text' or 'msg'";

    static AlarmBody ofText(String text) {
        return new AlarmBody("", "", text, "", null);
    }

    /** curl calls every body a form, so JSON is told by its content, and a form without a message is plain text. */
    static AlarmBody read(RequestHead request, byte[] bytes, Consumer<String> warn) {
        String type = request.mediaType();
        if (type.startsWith("multipart/")) {
            throw new BadInputException("a multipart body is not read; " + WANTED);
        }
        String text = decode(bytes, request.charset(), warn);
        if (request.path().isEmpty() || type.endsWith("/json") || type.endsWith("+json")) {
            return ofDeclaredJson(text);
        }
        AlarmBody body = ofUndeclaredJson(text);
        if (body == null && type.equals(FORM)) {
            body = ofFields(Form.parse(bytes, request.charset())::get);
        }
        return requireNonNullElse(body, ofText(text));
    }

    private static String decode(byte[] bytes, @Nullable Charset declared, Consumer<String> warn) {
        if (declared == null) {
            return TextFile.decode(bytes, "the body", warn);
        }
        String text = TextFile.decodeStrictly(bytes, declared);
        if (text == null) {
            throw new BadInputException("the body is not valid " + declared + ", which its Content-Type declares");
        }
        return text.replace("\uFEFF", "");
    }

    private static AlarmBody ofDeclaredJson(String text) {
        AlarmBody body;
        try {
            body = ofJson(Json.READER.readTree(text));
        } catch (JsonProcessingException e) {
            throw new BadInputException(
                    "the body is not valid JSON, as it must be with this Content-Type or with no target in the path: "
                            + e.getOriginalMessage());
        }
        if (body == null) {
            throw new BadInputException("the JSON has no text; " + WANTED);
        }
        return body;
    }

    private static @Nullable AlarmBody ofUndeclaredJson(String text) {
        if (!text.stripLeading().startsWith("{")) {
            return null;
        }
        try {
            return ofJson(Json.READER.readTree(text));
        } catch (JsonProcessingException e) {
            return null;
        }
    }

    /** Grafana sends a title and a message beside its alerts, and they are far too long for a radio. */
    private static @Nullable AlarmBody ofJson(JsonNode json) {
        if (AlertGroup.isIn(json)) {
            var alerts = new AlertGroup(json);
            return new AlarmBody(json.path("topic").asText(""), "", alerts.text(), "", alerts);
        }
        return ofFields(name -> scalarOrNull(json.path(name)));
    }

    private static @Nullable String scalarOrNull(JsonNode value) {
        if (value.isValueNode() && !value.isNull()) {
            return value.asText();
        }
        return null;
    }

    /** Returns null if none of the message's fields is there. */
    private static @Nullable AlarmBody ofFields(Function<String, @Nullable String> fields) {
        String message = null;
        for (String name : MESSAGE_FIELDS) {
            String value = fields.apply(name);
            if (value != null && (message == null || message.isBlank())) {
                message = value;
            }
        }
        if (message == null) {
            return null;
        }
        return new AlarmBody(
                requireNonNullElse(fields.apply("topic"), ""),
                requireNonNullElse(fields.apply("title"), ""),
                message,
                requireNonNullElse(fields.apply("priority"), ""),
                null);
    }

    /** Jackson's mapper takes long to load, and plain text does without it. */
    private static final class Json {
        static final ObjectMapper READER = new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
    }
}

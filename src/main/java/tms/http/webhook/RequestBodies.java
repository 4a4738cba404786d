package tms.http.webhook;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.http.server.Form;
import tms.http.server.RequestHead;
import tms.sender.AlarmReader;
import tms.sender.Documents;
import tms.sender.Notification;
import tms.strings.BadInputException;
import tms.strings.TextFile;

/** Tells what kind of thing a request's body is. Senders declare it wrongly as often as not, so its content decides. */
final class RequestBodies {
    private static final String FORM = "application/x-www-form-urlencoded";
    private static final String WANTED =
            "send plain text, JSON with 'alerts', or JSON or a form with 'message', 'text' or 'msg'";
    private static final List<String> FORM_MESSAGES = List.of("message", "text", "msg", "title", "content");

    /** The fields of a form in which Slack and Discord take their JSON. */
    private static final List<String> JSON_FIELDS = List.of("payload", "payload_json");

    private static final Pattern FIELD = Pattern.compile("[\\w.%\\[\\]-]{1,100}=\\S*+");

    /**
     * A body as it was read.
     *
     * @param document its fields, unless it is plain text
     * @param notification null if it is data with no words in it
     */
    record Body(@Nullable JsonNode document, @Nullable Notification notification) {
        Notification notificationOrRefusal() {
            if (notification == null) {
                throw new BadInputException("the JSON has no text; " + WANTED + ", or name a template");
            }
            return notification;
        }
    }

    private RequestBodies() {}

    /** With a template, any body with fields is a form. */
    static Body read(RequestHead request, byte[] bytes, boolean wantsFields) {
        String type = request.mediaType();
        if (type.startsWith("multipart/")) {
            return multipart(MultipartForm.fields(bytes, String.valueOf(request.header("content-type"))), wantsFields);
        }
        String text = TextFile.decode(bytes, request.charset());
        if (request.path().isEmpty() || type.endsWith("/json") || type.endsWith("+json")) {
            JsonNode json = Documents.json(text);
            return new Body(
                    json, json.isTextual() ? new Notification("text", "", json.asText()) : AlarmReader.recognize(json));
        }
        boolean isXml = (type.endsWith("/xml") || type.endsWith("+xml"))
                && text.stripLeading().startsWith("<")
                && !type.contains("html");
        JsonNode document = isXml ? Documents.xml(text) : AlarmReader.documentIn(text);
        if (document == null && (type.equals(FORM) || text.startsWith("payload=%7B"))) {
            document = form(Form.parse(bytes, request.charset()), text, wantsFields);
        }
        if (document != null) {
            return new Body(document, AlarmReader.recognizeOrList(document));
        }
        var plain = new Notification("text", "", text);
        if (type.contains("html")) {
            plain.markup = Notification.Markup.HTML;
        } else if (type.endsWith("/markdown")) {
            plain.markup = Notification.Markup.MARKDOWN;
        }
        return new Body(null, plain);
    }

    /** Without a message field, a part that is JSON or XML holds the alarm. */
    private static Body multipart(Map<String, String> fields, boolean wantsFields) {
        JsonNode form = Documents.of(fields);
        if (FORM_MESSAGES.stream().noneMatch(fields::containsKey)) {
            for (String part : fields.values()) {
                JsonNode document = AlarmReader.documentIn(part);
                if (document != null) {
                    return new Body(document, AlarmReader.recognizeOrList(document));
                }
            }
        }
        Notification notification = AlarmReader.recognize(form);
        if (notification == null && !wantsFields) {
            throw new BadInputException("the multipart body has no text; " + WANTED);
        }
        return new Body(form, notification);
    }

    /** curl calls every body a form, so one is taken as such only if it has a message, or has been escaped as forms are. */
    private static @Nullable JsonNode form(Form form, String text, boolean wantsFields) {
        for (String name : JSON_FIELDS) {
            String payload = form.get(name);
            if (payload != null && Documents.looksLikeJson(payload)) {
                // curl -d escapes nothing, so there a plus or an ampersand is part of the JSON.
                boolean isUnescaped = text.startsWith(name + "={") && !text.contains("%22");
                return Documents.json(isUnescaped ? text.substring(name.length() + 1) : payload);
            }
        }
        boolean hasMessage = FORM_MESSAGES.stream().anyMatch(name -> form.get(name) != null);
        boolean isEscaped = form.fields().size() > 1
                && FIELD.matcher(text.strip()).matches()
                && (text.contains("%") || text.contains("+"));
        return hasMessage || isEscaped || (wantsFields && !form.fields().isEmpty())
                ? Documents.of(form.fields())
                : null;
    }
}

package tms.http.webhook;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.http.server.Form;
import tms.http.server.RequestHead;
import tms.sender.AlarmFields;
import tms.sender.Document;
import tms.sender.Excerpt;
import tms.strings.TextFile;

/** Tells what kind of thing a request's body is. Senders declare it wrongly as often as not, so its content decides. */
final class RequestBodies {
    private static final String FORM = "application/x-www-form-urlencoded";
    private static final List<String> FORM_MESSAGES = List.of("message", "text", "msg", "title", "content");

    /** The fields of a form in which Slack and Discord take their JSON. */
    private static final List<String> JSON_FIELDS = List.of("payload", "payload_json");

    private static final Pattern ESCAPED_FIELDS = Pattern.compile("[\\w.%\\[\\]-]{1,100}=\\S*+");

    /**
     * A body as it was read.
     *
     * @param document its fields, unless it is plain text
     * @param isData whether it is surely data, whose values must not go on the air for want of words
     */
    record Body(String text, @Nullable Document document, boolean isData) {}

    private RequestBodies() {}

    /** With a template, any body with fields is a form. */
    static Body read(RequestHead request, byte[] bytes, boolean wantsFields) throws IOException {
        String type = request.mediaType();
        if (type.startsWith("multipart/")) {
            return multipart(MultipartForm.fields(bytes, request.contentType(), request.charset()));
        }
        byte[] excerpt = Excerpt.of(new ByteArrayInputStream(bytes));
        String text = Excerpt.decode(excerpt, request.contentType(), request.charset());
        // Shoutrrr calls plain text JSON.
        boolean isJson = request.path().isEmpty()
                || (type.endsWith("json") && text.matches("(?s)\\s*+(?:\\{.*|\".*\"|\\[[^\\p{L}]*)\\s*+"));
        if (isJson || Document.looksLikeJson(text)) {
            Document json = Document.json(
                    text,
                    () -> TextFile.reader(
                            new ByteArrayInputStream(bytes), "the body", request.charset(), TextFile.LENIENT));
            return json.root().isTextual()
                    ? new Body(json.root().asText(), null, false)
                    : new Body("", json, isJson || type.endsWith("json"));
        }

        boolean isXml = type.endsWith("xml") && text.stripLeading().startsWith("<") && !type.contains("html");
        Document document = isXml ? Document.xml(text) : Document.in(text);
        if (document == null && (type.equals(FORM) || text.startsWith("payload=%7B"))) {
            document = form(Form.parse(excerpt, request.charset()).fields(), text, wantsFields);
        }
        return new Body(text, document, false);
    }

    /** Without a message field, a part that is JSON or XML holds the alarm. */
    private static Body multipart(Map<String, String> fields) {
        Optional<Document> inner = FORM_MESSAGES.stream().anyMatch(fields::containsKey)
                ? Optional.empty()
                : fields.values().stream()
                        .map(Document::in)
                        .filter(Objects::nonNull)
                        .findFirst();
        return new Body("", inner.orElseGet(() -> Document.of(fields)), inner.isEmpty());
    }

    /** curl calls every body a form, so one is taken as such only by its names, or if it has been escaped as forms are. */
    private static @Nullable Document form(Map<String, String> fields, String text, boolean wantsFields) {
        for (String name : JSON_FIELDS) {
            String payload = fields.getOrDefault(name, "");
            if (Document.looksLikeJson(payload)) {
                // curl -d escapes nothing, so there a plus or an ampersand is part of the JSON.
                boolean isUnescaped = text.startsWith(name + "={") && !text.contains("%22");
                return Document.json(isUnescaped ? text.substring(name.length() + 1) : payload);
            }
        }
        boolean hasNames = FORM_MESSAGES.stream().anyMatch(fields::containsKey)
                || fields.keySet().stream().filter(AlarmFields::knows).count() > 1;
        boolean isEscaped = fields.size() > 1
                && ESCAPED_FIELDS.matcher(text.strip()).matches()
                && (text.contains("%") || text.contains("+"));
        return hasNames || isEscaped || (wantsFields && !fields.isEmpty()) ? Document.of(fields) : null;
    }
}

package tms.http.webhook;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import tms.http.server.RequestHead;
import tms.sender.AlarmReader;
import tms.sender.Charsets;
import tms.sender.Document;
import tms.sender.Notification;
import tms.sender.Phrases;
import tms.strings.BadInputException;
import tms.strings.SafeText;

/** Reads a request in the style of ntfy's publishing API, whose body may be of any shape that {@link AlarmReader} knows. */
public final class AlarmRequest {
    // Each parameter is a header or a key of the query, under any of its names.
    private static final List<String> MESSAGE = List.of("x-message", "message", "m", "msg", "text");
    private static final List<String> TITLE = List.of("x-title", "title", "t");
    private static final List<String> PRIORITY = List.of("x-priority", "priority", "prio", "p");
    private static final List<String> FILENAME = List.of("x-filename", "filename");
    private static final List<String> TAGS = List.of("x-tags", "tags", "tag", "ta");
    private static final List<String> MARKDOWN = List.of("x-markdown", "markdown", "md");
    private static final List<String> DELAY = List.of("x-delay", "delay", "x-at", "at", "x-in", "in");
    private static final List<String> TEMPLATE = List.of("x-template", "template", "tpl");

    /** The keys of the query that are read here. */
    public static final List<String> PARAMETERS = Stream.of(
                    MESSAGE, TITLE, PRIORITY, FILENAME, TAGS, MARKDOWN, DELAY, TEMPLATE)
            .flatMap(List::stream)
            .toList();

    private static final Set<String> YES = Set.of("1", "yes", "true");
    private static final Set<String> NO = Set.of("", "0", "no", "false");
    private static final Set<String> HIGH_PRIORITIES = Set.of("4", "high", "5", "max", "urgent");
    private static final Set<String> OTHER_PRIORITIES = Set.of("1", "min", "2", "low", "3", "default");

    private final RequestHead request;
    private final AlarmReader reader;

    private AlarmRequest(RequestHead request, Map<String, String> templates, Consumer<String> warn) {
        this.request = request;
        reader = new AlarmReader(templates, warn);
    }

    public static AlarmReader.Reading read(
            RequestHead request, byte[] bytes, Map<String, String> templates, Consumer<String> warn) {
        try {
            return new AlarmRequest(request, templates, warn).read(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static boolean isGotifys(RequestHead request) {
        return request.path().size() == 2 && request.path().get(1).equals("message");
    }

    private AlarmReader.Reading read(byte[] bytes) throws IOException {
        String template = first(TEMPLATE);
        String templateName = NO.contains(template) || YES.contains(template) ? "" : template;
        // msg and text are no names of ntfy's, so a body goes before them.
        String message = first(bytes.length == 0 ? MESSAGE : MESSAGE.subList(0, 3));
        if (message.isEmpty() && !first(FILENAME).matches("(?i)|.*\\.(?:txt|md|log)")) {
            throw new BadInputException("a radio cannot show a file; give a text as message= in the query");
        }

        // Beside such a message the body is an attachment, unless it has the values for the message's fields.
        boolean readsBody = bytes.length > 0 && (message.isEmpty() || !NO.contains(template) || message.contains("{{"));
        var body = readsBody
                ? RequestBodies.read(request, bytes, !NO.contains(template))
                : new RequestBodies.Body("", null, false);
        Notification words = message.isEmpty() ? wordsOf(body, templateName) : wordsOf(message);
        words = words.withWords(Phrases.titled(first(TITLE), words.title()), words.body());
        if (YES.contains(first(MARKDOWN).toLowerCase(Locale.ROOT))) {
            words = words.withMarkup(Notification.Markup.MARKDOWN);
        }
        if (words.title().isBlank() && words.body().isBlank() && templateName.isEmpty()) {
            throw new BadInputException("the text is empty; give it as the body, or as message= in the query");
        }

        Document document = body.document() != null ? body.document() : fieldsOfQuery("body", words.body());
        refuseDelay(document.root());
        List<String> tags =
                first(TAGS).isEmpty() ? List.of() : List.of(first(TAGS).split(",", -1));
        return reader.compose(
                words,
                document,
                new AlarmReader.Envelope(request.client(), isUrgent(document.root()), tags, templateName));
    }

    private Notification wordsOf(RequestBodies.Body body, String templateName) {
        if (body.document() == null) {
            Notification plain = Notification.of("text", "", body.text());
            if (request.mediaType().contains("html")) {
                return plain.withMarkup(Notification.Markup.HTML);
            }
            return request.mediaType().endsWith("/markdown") ? plain.withMarkup(Notification.Markup.MARKDOWN) : plain;
        }
        Document document =
                first(TITLE).isEmpty() ? body.document() : body.document().without("title");
        Notification words = body.isData() && templateName.isEmpty()
                ? AlarmReader.recognize(document)
                : AlarmReader.recognizeOrList(document);
        if (words == null && first(TITLE).isEmpty()) {
            throw new BadInputException(
                    "the body has no text; send plain text, or fields such as 'message', 'text' or 'msg', or name a template");
        }
        return words == null ? Notification.of("text", "", "") : words;
    }

    /** A device that can only GET has its place and its state in the query too. */
    private Notification wordsOf(String message) {
        return AlarmReader.recognizeOrList(
                fieldsOfQuery("message", message).without("title").without("service"));
    }

    private Document fieldsOfQuery(String name, String text) {
        Map<String, String> fields = new LinkedHashMap<>(request.query().fields());
        fields.keySet().removeAll(Set.of("token", "auth", "template", "format"));
        fields.put(name, text);
        return Document.of(fields);
    }

    /** Senders other than ntfy's may have a number of this name. */
    private void refuseDelay(JsonNode fields) {
        String ofBody = Document.text(fields, "delay");
        boolean isNtfys = fields.has("topic") || (fields.has("message") && !ofBody.matches("[\\d.]+"));
        String delay = parameter(DELAY).findFirst().orElse(isNtfys ? ofBody : "");
        if (!delay.isBlank() && !delay.strip().matches("0+s?")) {
            throw new BadInputException("it asks to be delivered later (" + SafeText.quote(delay)
                    + "), which tms does not do; nothing was stored. Leave out At, In and Delay");
        }
    }

    private String first(List<String> names) {
        return parameter(names).findFirst().orElse("").strip();
    }

    /** Its values, those of the headers first. */
    private Stream<String> parameter(List<String> names) {
        Stream<String> headers =
                names.stream().map(request::header).filter(Objects::nonNull).map(Charsets::decodeWords);
        Stream<String> query = names.stream().map(request.query()::get).filter(Objects::nonNull);
        return Stream.concat(headers, query).filter(value -> !value.isBlank());
    }

    /** Gotify counts from 0 to 10. A value that is not one of ntfy's is passed over, since proxies add a Priority header of their own. */
    private boolean isUrgent(JsonNode fields) {
        Stream<String> priorities = Stream.concat(parameter(PRIORITY), Stream.of(Document.text(fields, "priority")))
                .map(priority -> priority.strip().toLowerCase(Locale.ROOT));
        if (isGotifys(request)) {
            return priorities.anyMatch(priority -> priority.matches("[89]|\\d\\d"));
        }
        return priorities
                .filter(priority -> HIGH_PRIORITIES.contains(priority) || OTHER_PRIORITIES.contains(priority))
                .findFirst()
                .filter(HIGH_PRIORITIES::contains)
                .isPresent();
    }
}

package tms.http.webhook;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import tms.http.server.RequestHead;
import tms.sender.AlarmReader;
import tms.sender.Charsets;
import tms.sender.Documents;
import tms.sender.Notification;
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
        return new AlarmRequest(request, templates, warn).read(bytes);
    }

    public static boolean isGotifys(RequestHead request) {
        return request.path().size() == 2 && request.path().get(1).equals("message");
    }

    private AlarmReader.Reading read(byte[] bytes) {
        String template = first(TEMPLATE);
        boolean isNamedTemplate = !NO.contains(template) && !YES.contains(template);
        RequestBodies.Body body = body(bytes, !NO.contains(template));
        Notification notification;
        if (isNamedTemplate) {
            notification = reader.applyTemplate(
                    template, requireNonNullElse(body.document(), fieldsOfQuery(body)), body.notification());
        } else {
            notification = body.notificationOrRefusal();
            notification.title = parameter(TITLE).findFirst().orElse(notification.title);
        }
        refuseDelay(parameter(DELAY).findFirst().orElse(notification.delay));
        parameter(TAGS).findFirst().ifPresent(tags -> notification.tags = List.of(tags.split(",", -1)));
        if (YES.contains(first(MARKDOWN).toLowerCase(Locale.ROOT))) {
            notification.markup = Notification.Markup.MARKDOWN;
        }
        if (notification.title.isBlank() && notification.body.isBlank()) {
            throw new BadInputException("the text is empty; give it as the body, or as message= in the query");
        }
        return reader.compose(notification, body.document(), isUrgent(notification.priority));
    }

    /** Where the message is a parameter, the body is an attachment, or holds the values for the message's fields. */
    private RequestBodies.Body body(byte[] bytes, boolean wantsFields) {
        // msg and text are no names of ntfy's, so a body goes before them.
        Optional<String> message =
                parameter(bytes.length == 0 ? MESSAGE : MESSAGE.subList(0, 3)).findFirst();
        if (message.isPresent()) {
            boolean needsBody =
                    bytes.length > 0 && (wantsFields || message.get().contains("{{"));
            JsonNode document =
                    needsBody ? RequestBodies.read(request, bytes, true).document() : null;
            return new RequestBodies.Body(document, new Notification("text", "", message.get()));
        }
        if (parameter(FILENAME).findAny().isPresent()) {
            throw new BadInputException("a radio cannot show a file; give a text as message= in the query");
        }
        return RequestBodies.read(request, bytes, wantsFields);
    }

    /** A device that can only GET has its fields in the query. */
    private JsonNode fieldsOfQuery(RequestBodies.Body plain) {
        Map<String, String> fields = new LinkedHashMap<>(request.query().fields());
        fields.keySet().removeAll(Set.of("token", "auth", "template"));
        if (plain.notification() != null) {
            fields.putIfAbsent("body", plain.notification().body);
        }
        return Documents.of(fields);
    }

    private static void refuseDelay(String delay) {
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
    private boolean isUrgent(String ofBody) {
        Stream<String> priorities = Stream.concat(parameter(PRIORITY), Stream.of(ofBody))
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

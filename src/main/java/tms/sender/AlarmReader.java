package tms.sender;

import static java.util.Objects.requireNonNullElseGet;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tms.alarm.Alarm;
import tms.strings.BadInputException;
import tms.strings.SafeText;

/** The pipeline that HTTP and mail share: recognise the sender's shape, take its parts, clean the words, compose the text. */
public final class AlarmReader {

    /** More events of one request than this cannot fit ten parts. */
    private static final int MOST_EVENTS = 1000;

    /** The more particular shapes come first. */
    private static final List<Shape> SHAPES = List.of(
            new AlertmanagerShape(), new SlackShape(), new DiscordShape(), new MessageShape(), new GuessedShape());

    /** An alarm, and what else its sender's words have shown. The topic is empty unless they name the targets. */
    public record Reading(Alarm alarm, String shape, String topic) {}

    private final Map<String, String> templates;
    private final Consumer<String> warn;

    /** The templates are by their names in lower case. */
    public AlarmReader(Map<String, String> templates, Consumer<String> warn) {
        this.templates = templates;
        this.warn = warn;
    }

    /** The JSON or XML that a text is; null if it is neither. */
    public static @Nullable JsonNode documentIn(String text) {
        if (Documents.looksLikeJson(text)) {
            return Documents.json(text);
        }
        return Documents.looksLikeXml(text) ? Documents.xml(text) : null;
    }

    /** Returns null if the document has no field that could hold the alarm. */
    public static @Nullable Notification recognize(JsonNode document) {
        boolean isBatch = document.size() > 1 && document.path(0).isObject();
        return isBatch ? recognizeEach(document) : recognizeOne(document);
    }

    private static @Nullable Notification recognizeOne(JsonNode document) {
        for (Shape shape : SHAPES) {
            Notification notification = shape.read(document);
            if (notification != null) {
                return notification;
            }
        }
        return null;
    }

    /** A sender that batches its events means each of them to be shown. */
    private static @Nullable Notification recognizeEach(JsonNode events) {
        String lines = events.valueStream()
                .limit(MOST_EVENTS)
                .map(AlarmReader::recognizeOne)
                .filter(Objects::nonNull)
                .map(event -> Phrases.merged(Phrases.bounded(event.title), Phrases.bounded(event.body)))
                .collect(Collectors.joining("\n"));
        return lines.isBlank() ? null : new Notification("list", "", lines);
    }

    /** For a document of which it is unsure whether it is data: all of its values, as words. */
    public static Notification recognizeOrList(JsonNode document) {
        return requireNonNullElseGet(
                recognize(document), () -> new Notification("values", "", GuessedShape.listed(document)));
    }

    /** Puts a template's line in place of the words. Whatever is wrong with it, the alarm still goes out. */
    public Notification applyTemplate(String name, JsonNode fields, @Nullable Notification usual) {
        String template = templates.get(name.toLowerCase(Locale.ROOT));
        if (template == null) {
            warn.accept("there is no template." + SafeText.line(name) + " in the configuration");
        }
        String text = template == null ? null : Templates.fill(name, template, fields, warn);
        Notification notification = usual == null ? recognizeOrList(fields) : usual;
        if (text != null) {
            UptimeKuma.recognize(notification, fields);
            notification.shape = "template";
            notification.title = "";
            notification.body = text;
        } else if (!notification.hasWords()) {
            notification.body = "Alarm (" + name + ")";
        }
        return notification;
    }

    /** Throws if there is nothing to say. */
    public Reading compose(Notification notification, @Nullable JsonNode document, boolean urgent) {
        if (document != null && notification.alerts == null) {
            notification.title = Templates.fillDoubleBraces(notification.title, document);
            notification.body = notification.body.contains("{{")
                    ? Templates.fillDoubleBraces(notification.body, document)
                    : notification.body;
        }
        readNestedDocument(notification);
        UptimeKuma.recognize(notification, document);
        Notification.Markup titleMarkup =
                notification.markup == Notification.Markup.HTML ? Notification.Markup.UNKNOWN : notification.markup;
        String joined = Phrases.merged(
                Cleaner.clean(notification.title, titleMarkup), Cleaner.clean(notification.body, notification.markup));
        String text = Templates.withoutUnfilled(StatusWords.replaceEmoji(joined), warn)
                .strip();
        if (text.codePoints().allMatch(AlarmReader::isInvisible)) {
            throw new BadInputException("the text is empty");
        }
        var alarm = new Alarm(
                StatusWords.withTags(text, notification.tags),
                notification.key,
                notification.resolved,
                urgent,
                notification.alerts);
        return new Reading(alarm, notification.shape, notification.topic);
    }

    private static boolean isInvisible(int c) {
        return Character.isWhitespace(c)
                || Character.isSpaceChar(c)
                || Character.isISOControl(c)
                || Character.getType(c) == Character.FORMAT;
    }

    /** A message may itself be a document, as when a device mails its JSON. Of one that cannot be read, the words stay. */
    private static void readNestedDocument(Notification outer) {
        JsonNode document;
        try {
            document = documentIn(outer.body);
        } catch (BadInputException e) {
            outer.body = outer.body.replaceAll("[{}\\[\\]\"]", " ");
            return;
        }
        if (document != null) {
            Notification inner = recognizeOrList(document);
            UptimeKuma.recognize(inner, document);
            outer.body = Phrases.merged(inner.title, inner.body);
            outer.markup = inner.markup;
            outer.key = inner.key;
            outer.resolved = inner.resolved;
            outer.alerts = inner.alerts;
        }
    }
}

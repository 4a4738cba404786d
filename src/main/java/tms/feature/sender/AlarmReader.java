package tms.feature.sender;

import static java.util.Objects.requireNonNullElseGet;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tms.feature.alarm.Alarm;
import tms.strings.BadInputException;
import tms.strings.SafeText;

/** The pipeline that HTTP and mail share: recognise the sender's shape, take its parts, clean the words, compose the text. */
public final class AlarmReader {
    /** Far more than ten parts hold. Nothing past it is looked at, which bounds the time that any text takes. */
    static final int LONGEST = 20_000;

    /** The more particular shapes come first. */
    private static final List<Shape> SHAPES = List.of(
            new AlertmanagerShape(), new SlackShape(), new DiscordShape(), new MessageShape(), new GuessedShape());

    private static final int LONGEST_PHRASE = 500;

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
        for (Shape shape : SHAPES) {
            Notification notification = shape.read(document);
            if (notification != null) {
                return notification;
            }
        }
        return null;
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
        String joined = join(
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
            outer.body = join(inner.title, inner.body);
            outer.markup = inner.markup;
            outer.key = inner.key;
            outer.resolved = inner.resolved;
            outer.alerts = inner.alerts;
        }
    }

    static String bounded(String text) {
        String words = text.strip();
        return words.length() <= LONGEST ? words : words.substring(0, LONGEST);
    }

    /**
     * A title and a message as one text, in which the title does not come twice. Either may be empty. The title does not go in
     * the subject field, which many radios do not show.
     */
    public static String join(String title, String message) {
        String head = title.strip();
        String rest = message.strip();
        if (head.isEmpty() || rest.isEmpty()) {
            return head + rest;
        }
        if (beginsWith(rest, head)) {
            return rest;
        }
        if (beginsWith(head, rest)) {
            return head;
        }
        if (rest.lines().anyMatch(head::equals)) {
            rest = rest.lines().filter(line -> !line.equals(head)).collect(Collectors.joining("\n"));
        }
        boolean punctuated = ".!?:".indexOf(head.charAt(head.length() - 1)) >= 0;
        return head + (punctuated ? " " : ": ") + rest;
    }

    private static boolean beginsWith(String text, String start) {
        return text.startsWith(start) && isWordEdge(text, start.length());
    }

    private static boolean isWordEdge(String text, int at) {
        return at < 0 || at >= text.length() || !Character.isLetterOrDigit(text.charAt(at));
    }

    /** Whether a text has a short phrase as whole words, in any case. */
    static boolean says(String text, String phrase) {
        if (phrase.isEmpty() || phrase.length() > LONGEST_PHRASE) {
            return false;
        }
        String lower = text.toLowerCase(Locale.ROOT);
        String wanted = phrase.toLowerCase(Locale.ROOT);
        for (int at = lower.indexOf(wanted); at >= 0; at = lower.indexOf(wanted, at + 1)) {
            if (isWordEdge(lower, at - 1) && isWordEdge(lower, at + wanted.length())) {
                return true;
            }
        }
        return false;
    }
}

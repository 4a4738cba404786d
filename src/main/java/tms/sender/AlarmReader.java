package tms.sender;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElseGet;

import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.alarm.Alarm;
import tms.alarm.PlainState;
import tms.strings.BadInputException;
import tms.system.Sha256;

/** The pipeline that HTTP and mail share: recognise the sender's shape, take its parts, clean the words, compose the text. */
public final class AlarmReader {
    /** An alarm, and what else its sender's words have shown. The topic is empty unless they name the targets. */
    public record Reading(Alarm alarm, String shape, String topic) {}

    /**
     * What a request or a mail says beside its words.
     *
     * @param sender its address
     * @param tags the names of emoji, as ntfy takes them
     * @param template the name of one, or empty
     */
    public record Envelope(String sender, boolean urgent, List<String> tags, String template) {}

    private final Templates templates;

    /** The templates are by their names in lower case. */
    public AlarmReader(Map<String, String> templates, Consumer<String> warn) {
        this.templates = new Templates(templates, warn);
    }

    /** Returns null if the document has no field that could hold the alarm. */
    public static @Nullable Notification recognize(Document document) {
        Notification group = AlertGroup.read(document);
        Notification notification = group != null ? group : AlarmFields.read(document.root());
        // Grafana before version 8 posts one rule at a time.
        if (notification != null && document.at("ruleId") != null && document.at("ruleName") != null) {
            return notification.identifiedAs("grafana", notification.state(), "grafana:" + document.at("ruleId"));
        }
        return notification;
    }

    /** For a document of which it is unsure whether it is data: failing all else, its values as words. */
    public static Notification recognizeOrList(Document document) {
        return requireNonNullElseGet(
                recognize(document), () -> Notification.of("values", "", AlarmFields.listed(document.root())));
    }

    /** Throws if there is nothing to say. */
    public Reading compose(Notification given, @Nullable Document document, Envelope envelope) {
        Notification parts =
                document == null || given.alerts() != null ? given : Templates.fillDoubleBraces(given, document);
        parts = UptimeKuma.recognize(withNestedDocument(parts, envelope.sender), document, envelope.sender);
        List<String> tags = envelope.tags.isEmpty() && document != null ? StatusWords.tagsIn(document) : envelope.tags;
        if (document != null && !envelope.template.isEmpty()) {
            PlainState state = state(parts, tags);
            parts = templates.apply(envelope.template, document, parts.identifiedAs(parts.shape(), state, parts.key()));
        }

        Notification.Markup titleMarkup =
                parts.markup() == Notification.Markup.HTML ? Notification.Markup.UNKNOWN : parts.markup();
        Notification clean =
                parts.withWords(Cleaner.clean(parts.title(), titleMarkup), Cleaner.clean(parts.body(), parts.markup()));
        String text = templates
                .withoutUnfilled(StatusWords.replaceEmoji(clean.words()))
                .strip();
        if (text.matches("[\\p{Z}\\p{Cc}\\p{Cf}]*+")) {
            throw new BadInputException("the text is empty");
        }

        PlainState state = state(clean, tags);
        String key =
                clean.key() != null || state == PlainState.UNSAID ? clean.key() : derivedKey(clean, envelope.sender);
        var alarm = new Alarm(
                StatusWords.withTags(text, tags),
                key,
                state == PlainState.OVER,
                envelope.urgent,
                clean.alerts(),
                key != null && clean.key() == null);
        return new Reading(alarm, clean.shape(), document == null ? "" : Document.text(document.root(), "topic"));
    }

    /** Fields say it more surely than signs, and signs more surely than words. */
    private static PlainState state(Notification parts, List<String> tags) {
        return parts.state()
                .or(StatusWords.stateOf(tags, Phrases.bounded(parts.words())))
                .or(PlainState.ofWords(parts.title()))
                .or(PlainState.ofWords(parts.body()));
    }

    /** A bare "ALARM" and a bare "RESOLVED" from one sender belong together too. */
    private static String derivedKey(Notification clean, String sender) {
        String title = PlainState.restOf(StatusWords.replaceEmoji(clean.title()));
        String body = PlainState.restOf(StatusWords.replaceEmoji(clean.body()));
        String rest = sender + " " + (body.startsWith(title) ? body : title + " " + body).strip();
        // The key outlives the words, and so must not show them.
        return "derived:" + HexFormat.of().formatHex(Sha256.of(rest.getBytes(UTF_8)), 0, 12);
    }

    /** A message may itself be a document, as when a device mails its JSON. Of one that cannot be read, the words stay. */
    private static Notification withNestedDocument(Notification outer, String sender) {
        Document document;
        try {
            document = Document.in(outer.body());
        } catch (BadInputException e) {
            return outer.withWords(outer.title(), outer.body().replaceAll("[{}\\[\\]\"]", " "));
        }
        if (document == null) {
            return outer;
        }
        Notification inner = UptimeKuma.recognize(recognizeOrList(document), document, sender);
        return inner.withWords(outer.title(), inner.words())
                .identifiedAs(outer.shape(), outer.state().or(inner.state()), inner.key());
    }
}

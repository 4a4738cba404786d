package tms.sender;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Slack's incoming webhook, whose words may be in attachments or blocks. */
final class SlackShape implements Shape {
    /** A link, a mention or bold words. By these alone a body with nothing but a text is known as Slack's. */
    private static final Pattern MARK = Pattern.compile(
            "<(?:https?://|[@#!])[^\\s<>|]{1,2000}[|>]|(?:^|\\s)\\*\\p{L}[^*\\n]{0,300}(?<!\\s)\\*(?!\\w)");

    @Override
    public @Nullable Notification read(JsonNode document) {
        JsonNode attachments = Documents.field(document, "attachments");
        JsonNode blocks = Documents.field(document, "blocks");
        boolean hasSlackField = Stream.of("channel", "username", "icon_emoji", "icon_url", "mrkdwn")
                .anyMatch(document::has);
        boolean hasSlackText = document.has("text")
                && (hasSlackField
                        || MARK.matcher(Phrases.bounded(Documents.text(document, "text")))
                                .find());
        boolean isOthers = !Documents.text(document, "message", "msg").isEmpty();
        if (isOthers || !(attachments.isArray() || blocks.isArray() || hasSlackText)) {
            return null;
        }
        Set<String> lines = new LinkedHashSet<>();
        lines.add(Documents.text(document, "text"));
        addBlocks(blocks, lines);
        attachments.forEach(attachment -> addAttachment(attachment, lines));
        lines.remove("");
        var notification = new Notification("slack", Documents.text(document, "title"), String.join("\n", lines));
        notification.markup = Notification.Markup.SLACK;
        notification.topic = Documents.text(document, "topic");
        notification.priority = Documents.text(document, "priority");
        notification.tags = switch (Documents.text(attachments.path(0), "color")) {
            case "good" -> List.of("white_check_mark");
            case "warning" -> List.of("warning");
            case "danger" -> List.of("red_circle");
            default -> List.of();
        };
        return notification;
    }

    /** The fallback only repeats the rest. */
    private static void addAttachment(JsonNode attachment, Set<String> lines) {
        Set<String> own = new LinkedHashSet<>();
        own.add(Documents.text(attachment, "pretext"));
        own.add(Phrases.merged(Documents.text(attachment, "title"), Documents.text(attachment, "text")));
        attachment
                .path("fields")
                .forEach(field ->
                        own.add(Phrases.titled(Documents.text(field, "title"), Documents.text(field, "value"))));
        addBlocks(attachment.path("blocks"), own);
        own.remove("");
        lines.addAll(own.isEmpty() ? Set.of(Documents.text(attachment, "fallback")) : own);
    }

    /** A radio has no use for buttons and pictures. */
    private static void addBlocks(JsonNode node, Set<String> lines) {
        if (node.isArray()) {
            node.forEach(block -> addBlocks(block, lines));
        } else if (node.path("type").asText().equals("rich_text_section")) {
            // Its elements are pieces of one sentence, each in a style of its own.
            lines.add(node.path("elements")
                    .valueStream()
                    .map(piece -> piece.path("text").asText())
                    .collect(Collectors.joining()));
        } else if (node.path("text").isTextual()) {
            lines.add(node.path("text").asText());
        } else if (node.isObject() && !node.path("type").asText().equals("actions")) {
            Stream.of("text", "fields", "elements").forEach(part -> addBlocks(node.path(part), lines));
        }
    }
}

package tms.sender;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A title and a message, as ntfy, Gotify, Apprise and most scripts send them. */
final class MessageShape implements Shape {
    @Override
    public @Nullable Notification read(JsonNode document) {
        var notification = new Notification(
                "message", Documents.text(document, "title"), Documents.text(document, "message", "text", "msg"));
        boolean isEmptyMessage = Stream.of("message", "text", "msg")
                .anyMatch(name -> Documents.field(document, name).isTextual());
        if (!notification.hasWords() && !isEmptyMessage) {
            return null;
        }
        if (notification.body.isEmpty()) {
            notification.body = Documents.text(document, "body", "description", "summary");
        }
        notification.topic = Documents.text(document, "topic");
        notification.priority = Documents.text(document, "priority");
        notification.markup = markup(document);
        notification.tags = tags(document);
        // Other senders may have a number of this name.
        if (document.has("topic") || Documents.field(document, "delay").isTextual()) {
            notification.delay = Documents.text(document, "delay");
        }
        readOldGrafana(document, notification);
        return notification;
    }

    private static Notification.Markup markup(JsonNode document) {
        String format = Documents.text(document, "format")
                + document.at("/extras/client::display/contentType").asText();
        if (format.endsWith("markdown") || Documents.text(document, "markdown").matches("(?i)true|yes|1")) {
            return Notification.Markup.MARKDOWN;
        }
        return format.endsWith("html") ? Notification.Markup.HTML : Notification.Markup.UNKNOWN;
    }

    /** Apprise has no tags, and says how things stand in its type. */
    private static List<String> tags(JsonNode document) {
        if (document.has("version") && document.has("type")) {
            return List.of(Documents.text(document, "type"));
        }
        return List.of(requireNonNullElse(Documents.at(document, "tags"), "").split(",", -1));
    }

    /** Grafana before version 8 posts one rule at a time. */
    private static void readOldGrafana(JsonNode document, Notification notification) {
        if (document.has("ruleId") && document.has("ruleName")) {
            notification.shape = "grafana";
            notification.key = "grafana:" + Documents.text(document, "ruleId");
            notification.resolved = Documents.text(document, "state").equals("ok");
        }
    }
}

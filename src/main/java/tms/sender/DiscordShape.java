package tms.sender;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Discord's webhook. */
final class DiscordShape implements Shape {
    /** A mention, a time or a server's own emoji, which only Discord can show. */
    private static final Pattern MARK =
            Pattern.compile("<[@#][!&]?\\d++>|@everyone\\b|@here\\b|<t:\\d++(?::\\w)?>|<a?:\\w++:\\d++>");

    @Override
    public @Nullable Notification read(JsonNode document) {
        JsonNode embeds = Documents.field(document, "embeds");
        String content = Documents.text(document, "content");
        boolean isOthers = !Documents.text(document, "message", "text", "msg").isEmpty();
        if (isOthers || (content.isEmpty() && !embeds.isArray())) {
            return null;
        }
        Set<String> lines = new LinkedHashSet<>();
        lines.add(content);
        for (JsonNode embed : embeds) {
            lines.add(Documents.text(embed.path("author"), "name"));
            lines.add(Phrases.merged(Documents.text(embed, "title"), Documents.text(embed, "description")));
            embed.path("fields")
                    .forEach(field ->
                            lines.add(Phrases.titled(Documents.text(field, "name"), Documents.text(field, "value"))));
        }
        lines.remove("");
        String words = MARK.matcher(String.join("\n", lines)).replaceAll("");
        var notification = new Notification("discord", Documents.text(document, "title"), words);
        notification.markup = Notification.Markup.MARKDOWN;
        notification.topic = Documents.text(document, "topic");
        return notification;
    }
}

package tms.feature.sender;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Discord's webhook. */
final class DiscordShape implements Shape {
    @Override
    public @Nullable Notification read(JsonNode document) {
        JsonNode embeds = Documents.field(document, "embeds");
        String content = Documents.text(document, "content");
        boolean isOthers = !Documents.text(document, "message", "text", "msg").isEmpty();
        if (isOthers || (content.isEmpty() && !embeds.isArray())) {
            return null;
        }
        Set<String> lines = new LinkedHashSet<>();
        lines.add(content.replaceAll("<@[!&]?\\d++>|@everyone\\b|@here\\b", "").strip());
        for (JsonNode embed : embeds) {
            lines.add(AlarmReader.join(Documents.text(embed, "title"), Documents.text(embed, "description")));
            embed.path("fields")
                    .forEach(field ->
                            lines.add(AlarmReader.join(Documents.text(field, "name"), Documents.text(field, "value"))));
        }
        lines.remove("");
        var notification = new Notification("discord", Documents.text(document, "title"), String.join("\n", lines));
        notification.markup = Notification.Markup.MARKDOWN;
        notification.topic = Documents.text(document, "topic");
        return notification;
    }
}

package tms.sender;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The cards in which Slack, Discord and Teams take a message. They differ in their names, and not in their make. */
final class Cards {
    /** The lists by which a message is known to have cards. */
    static final List<String> LISTS = List.of("blocks", "attachments", "embeds", "sections");

    /** Where a card has further words, in the order in which they are shown. */
    private static final List<String> PARTS = List.of(
            "text",
            "content",
            "body",
            "columns",
            "items",
            "rows",
            "cells",
            "elements",
            "facts",
            "fields",
            "blocks",
            "sections");

    /** A radio has no use for buttons and pictures. */
    private static final Pattern NOT_SHOWN = Pattern.compile("(?i)action.*|button|image.*|input.*");

    /** A link, a mention or bold words. By these alone a bare text is known as Slack's. */
    private static final Pattern SLACK_MARK = Pattern.compile(
            "<(?:https?://|[@#!])[^\\s<>|]{1,2000}[|>]|(?:^|\\s)\\*\\p{L}[^*\\n]{0,300}(?<!\\s)\\*(?!\\w)");

    private Cards() {}

    /** The service for which a message is written; null if it is for none of them. */
    static @Nullable String service(JsonNode message) {
        if (message.has("message") || message.has("msg")) {
            return null;
        }
        if (message.has("sections") || isAdaptive(message) || isAdaptive(message.at("/attachments/0/content"))) {
            return "teams";
        }
        boolean hasSlackField = Stream.of("channel", "username", "icon_emoji", "icon_url", "mrkdwn")
                .anyMatch(message::has);
        boolean isSlackText = message.has("text")
                && (hasSlackField
                        || SLACK_MARK
                                .matcher(Phrases.bounded(Document.text(message, "text")))
                                .find());
        if (message.has("embeds") || !Document.text(message, "content").isEmpty()) {
            return "discord";
        }
        return isSlackText || message.has("blocks") || message.has("attachments") ? "slack" : null;
    }

    private static boolean isAdaptive(JsonNode card) {
        return Document.text(card, "type").equals("AdaptiveCard");
    }

    /** The lines of all cards in a message. */
    static List<String> lines(JsonNode message) {
        List<String> lines = new ArrayList<>();
        if (service(message) != null) {
            (isAdaptive(message) ? List.of("body") : LISTS).forEach(list -> add(message.path(list), lines));
        }
        return lines;
    }

    private static void add(JsonNode part, List<String> lines) {
        String type = Document.text(part, "type");
        if (part.isArray()) {
            part.forEach(element -> add(element, lines));
        } else if (type.equals("rich_text_section") || part.has("inlines")) {
            // These are pieces of one sentence, each in a style of its own.
            lines.add(part.path(part.has("inlines") ? "inlines" : "elements")
                    .valueStream()
                    .map(piece -> piece.isTextual()
                            ? piece.asText()
                            : piece.path("text").asText())
                    .collect(Collectors.joining()));
        } else if (part.isObject() && !NOT_SHOWN.matcher(type).matches()) {
            addCard(part, lines);
        }
    }

    /** The fallback only repeats the rest. */
    private static void addCard(JsonNode card, List<String> lines) {
        String label = Document.text(card, "title", "name", "activitytitle");
        String value = Document.text(card, "value");
        int before = lines.size();
        Stream.of(
                        Document.text(card, "pretext"),
                        Document.text(card.path("author"), "name"),
                        value.isEmpty()
                                ? Phrases.merged(label, Document.text(card, "text", "description"))
                                : Phrases.titled(label, value),
                        Document.text(card, "activitysubtitle"),
                        Document.text(card, "activitytext"))
                .filter(line -> !line.isEmpty())
                .forEach(lines::add);
        PARTS.forEach(part -> add(card.path(part), lines));
        if (lines.size() == before) {
            lines.add(Document.text(card, "fallback"));
        }
    }
}

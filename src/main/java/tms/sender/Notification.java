package tms.sender;

import org.jspecify.annotations.Nullable;
import tms.alarm.AlertSet;
import tms.alarm.PlainState;

/**
 * The parts of what a sender says, before they are cleaned.
 *
 * @param shape the name of the sender's way of writing, for the preview
 * @param state as its fields say it; its words may still do so
 */
public record Notification(
        String shape,
        String title,
        String body,
        Markup markup,
        PlainState state,
        @Nullable String key,
        @Nullable AlertSet alerts) {
    /** How the words are marked up. */
    public enum Markup {
        UNKNOWN,
        MARKDOWN,
        /** Markdown, with the links, mentions and short codes of Slack and Discord. */
        CHAT,
        HTML
    }

    public static Notification of(String shape, String title, String body) {
        return new Notification(shape, title, body, Markup.UNKNOWN, PlainState.UNSAID, null, null);
    }

    public Notification withWords(String otherTitle, String otherBody) {
        return new Notification(shape, otherTitle, otherBody, markup, state, key, alerts);
    }

    public Notification withMarkup(Markup other) {
        return new Notification(shape, title, body, other, state, key, alerts);
    }

    Notification identifiedAs(String otherShape, PlainState otherState, @Nullable String otherKey) {
        return new Notification(otherShape, title, body, markup, otherState, otherKey, alerts);
    }

    String words() {
        return Phrases.merged(title, body);
    }
}

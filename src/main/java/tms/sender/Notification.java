package tms.sender;

import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.alarm.AlertSet;

/** The parts of what a sender says, before they are cleaned. Whatever it does not say is empty. */
public final class Notification {
    /** How the words are marked up. */
    public enum Markup {
        UNKNOWN,
        MARKDOWN,
        SLACK,
        HTML
    }

    /** The name of the sender's shape, for the preview. */
    public String shape;

    public String title = "";
    public String body = "";
    public Markup markup = Markup.UNKNOWN;

    /** The names of emoji, as ntfy takes them. */
    public List<String> tags = List.of();

    /** As the sender words it. */
    public String priority = "";

    /** The targets. */
    public String topic = "";

    /** For when it is meant, if not for now. */
    public String delay = "";

    public @Nullable String key;
    public boolean resolved;
    public @Nullable AlertSet alerts;

    public Notification(String shape, String title, String body) {
        this.shape = shape;
        this.title = title;
        this.body = body;
    }

    boolean hasWords() {
        return !title.isBlank() || !body.isBlank();
    }
}

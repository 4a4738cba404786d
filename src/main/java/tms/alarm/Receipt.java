package tms.alarm;

import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.request.OutgoingMessage;

/**
 * What has become of a request.
 *
 * @param texts one for each part and target
 * @param question the question that asks it, which may be an earlier one
 */
public record Receipt(
        Effect effect, List<Text> texts, @Nullable Question question) {
    /** What a request has caused. */
    public enum Effect {
        QUEUED,
        ASKED,
        CHANGED,
        /** Its question is open or answered already, and nothing goes on the air. */
        REPEAT,
        /** A cool-down or a silence has kept all of it back. */
        HELD,
        RESOLVED
    }

    /** What has become of one text. */
    public enum Fate {
        QUEUED,
        FOLDED,
        HELD
    }

    /** The ID of one that was held is that of the text which it repeats. */
    public record Text(OutgoingMessage message, long id, Fate fate) {}

    static Receipt ofTexts(Effect effect, List<Text> texts) {
        boolean allHeld = !texts.isEmpty();
        for (Text text : texts) {
            allHeld &= text.fate == Fate.HELD;
        }
        return new Receipt(allHeld ? Effect.HELD : effect, texts, null);
    }

    public List<Long> ids() {
        return texts.stream().map(Text::id).toList();
    }
}

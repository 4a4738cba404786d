package tms.alarm;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import tms.option.Values;
import tms.system.Sha256;

/**
 * What a sender says, whichever way it comes.
 *
 * @param key its name for the alarm, if it gives one
 * @param resolved whether the alarm is over
 * @param urgent whether it asks for a raised priority
 * @param alerts the alerts behind it, if it names them
 * @param keyIsDerived whether nobody gave the key, so that it stands for the sender and the words
 */
public record Alarm(
        String text,
        @Nullable String key,
        boolean resolved,
        boolean urgent,
        @Nullable AlertSet alerts,
        boolean keyIsDerived) {
    /** The parts to which a text from a monitoring system or a mail is cut, unless it says otherwise. */
    public static final int DEFAULT_MAX_PARTS = 3;

    /** An all-clear never reads like its alarm. A group's key lists its route and its labels, and may be of any length. */
    public Alarm {
        if (resolved && !text.isBlank() && !PlainState.readsAsOver(text)) {
            text = "RESOLVED: " + text;
        }
        if (key != null && key.length() > Values.LONGEST_KEY) {
            key = HexFormat.of().formatHex(Sha256.of(key.getBytes(UTF_8)));
        }
    }

    /** One whose key, if it has any, was given. */
    public Alarm(String text, @Nullable String key, boolean resolved, boolean urgent, @Nullable AlertSet alerts) {
        this(text, key, resolved, urgent, alerts, false);
    }

    public static Alarm of(String text) {
        return new Alarm(text, null, false, false, null);
    }

    public Alarm withText(String other) {
        return new Alarm(other, key, resolved, urgent, alerts, keyIsDerived);
    }

    /** With each of its texts, and its key, changed alike. */
    public Alarm censored(UnaryOperator<String> censor) {
        AlertSet shown = alerts == null ? null : alerts.censored(censor);
        return new Alarm(
                censor.apply(text), key == null ? null : censor.apply(key), resolved, urgent, shown, keyIsDerived);
    }

    /** With what the user's own options add. Their key goes before the sender's. */
    public Alarm with(@Nullable String chosenKey, boolean alsoResolved) {
        return new Alarm(
                text,
                chosenKey == null ? key : chosenKey,
                resolved || alsoResolved,
                urgent,
                alerts,
                keyIsDerived && chosenKey == null);
    }
}

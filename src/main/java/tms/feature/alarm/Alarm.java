package tms.feature.alarm;

import org.jspecify.annotations.Nullable;

/**
 * What an HTTP request has to say.
 *
 * @param topic its targets, if the body names them
 * @param urgent whether it has one of ntfy's two high priorities
 * @param group the key of its group of alerts, if it is about one
 * @param resolved whether all of that group's alerts are over
 */
public record Alarm(
        @Nullable String topic,
        String text,
        boolean urgent,
        @Nullable String group,
        boolean resolved) {
    /** The parts to which a text from a monitoring system or a mail is cut, unless it says otherwise. */
    public static final int DEFAULT_MAX_PARTS = 3;

    /** Either may be empty. The title does not go in the subject field, which many radios do not show. */
    public static String withTitle(String title, String message) {
        String head = title.strip();
        String rest = message.strip();
        if (head.isEmpty() || head.equals(rest)) {
            return rest;
        }
        if (rest.isEmpty()) {
            return head;
        }
        boolean punctuated = ".!?:".indexOf(head.charAt(head.length() - 1)) >= 0;
        return head + (punctuated ? " " : ": ") + rest;
    }
}

package tms.sender.mail;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tms.alarm.Alarm;
import tms.sender.AlarmReader;
import tms.sender.Document;
import tms.sender.Notification;
import tms.strings.BadInputException;
import tms.strings.Wording;

/**
 * An e-mail, as far as a radio needs it.
 *
 * @param body what its sender wrote or forwarded, which may be empty
 */
public record Mail(MailHeaders headers, String body) {
    /**
     * Throws if it has nothing to say.
     *
     * @param template the name of one, or null
     */
    public AlarmReader.Reading toAlarm(
            AlarmReader reader, boolean subjectOnly, @Nullable String template, Instant now) {
        String words = subjectOnly ? "" : body;
        if (template == null && headers.subject().isEmpty() && words.isEmpty()) {
            throw new BadInputException(
                    subjectOnly ? "the mail has no subject" : "the mail has no subject and no text");
        }
        Map<String, String> fields = new HashMap<>(Map.of(
                "subject", headers.subject(), "sender", headers.sender(), "from", headers.sender(), "body", body));
        fields.values().removeIf(String::isEmpty);
        var envelope = new AlarmReader.Envelope(
                headers.sender(), headers.isUrgent(), List.of(), requireNonNullElse(template, ""));
        AlarmReader.Reading reading = reader.compose(
                Notification.of("mail", headers.subject(), words),
                template == null ? null : Document.of(fields),
                envelope);

        Instant written = headers.writtenIfLongAgo(now);
        if (written == null) {
            return reading;
        }
        String minute = Wording.time(written).substring(0, "2026-03-01 02:14".length());
        Alarm stamped = reading.alarm()
                .withText("(Written " + minute + ") " + reading.alarm().text());
        return new AlarmReader.Reading(stamped, reading.shape(), "");
    }
}

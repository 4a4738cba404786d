package tms.sender.mail;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tms.alarm.Alarm;
import tms.sender.AlarmReader;
import tms.sender.Documents;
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
        var notification = new Notification("mail", headers.subject(), subjectOnly ? "" : body);
        if (template != null) {
            Map<String, String> fields = new HashMap<>(Map.of(
                    "subject", headers.subject(), "sender", headers.sender(), "from", headers.sender(), "body", body));
            fields.values().removeIf(String::isEmpty);
            notification = reader.applyTemplate(template, Documents.of(fields), notification);
        }
        if (notification.title.isEmpty() && notification.body.isEmpty()) {
            throw new BadInputException(
                    subjectOnly ? "the mail has no subject" : "the mail has no subject and no text");
        }
        AlarmReader.Reading reading = reader.compose(notification, null, headers.isUrgent());
        Instant written = headers.writtenIfLongAgo(now);
        if (written == null) {
            return reading;
        }
        Alarm alarm = reading.alarm();
        String text =
                "(Written " + Wording.time(written).substring(0, "2026-03-01 02:14".length()) + ") " + alarm.text();
        return new AlarmReader.Reading(
                new Alarm(text, alarm.key(), alarm.resolved(), alarm.urgent(), alarm.alerts()), reading.shape(), "");
    }
}

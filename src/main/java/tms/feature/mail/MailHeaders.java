package tms.feature.mail;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.james.mime4j.stream.Field;
import org.apache.james.mime4j.util.MimeUtil;
import org.jspecify.annotations.Nullable;
import tms.feature.sender.EncodedWords;
import tms.strings.Encodings;

/** The headers of a mail, and what they say of its nature. */
public final class MailHeaders {
    private static final int MOST = 500;
    private static final Pattern FORWARD =
            Pattern.compile("(?i)^(?:\\[[^]]{1,30}] ?)?(?:fwd?|wg|tr|rv|enc|vs|doorst) ?: ?");
    private static final Pattern REPLY = Pattern.compile("(?i)^(?:re|aw|sv) ?:");
    private static final Pattern AUTOMATIC_REPLY = Pattern.compile(
            "(?i)^(?:automatic reply|auto(?:matic)?[- ]?(?:reply|response)|out of (?:the )?office|automatische antwort|auto:)");
    private static final Pattern UNDELIVERABLE = Pattern.compile(
            "(?i)undeliver|returned (?:mail|to sender)|delivery (?:status|fail)|failure notice|delayed mail");

    /** A mail that is older than this says when it was written. */
    private static final Duration LONG_AGO = Duration.ofMinutes(30);

    /** A device whose clock was never set claims a year before this. */
    private static final Instant PLAUSIBLE = Instant.parse("2020-01-02T00:00:00Z");

    private final Map<String, String> values = new HashMap<>();

    /** Of two with one name, the first counts. */
    void add(Field field) {
        String line = Encodings.decodeUtf8OrWestern(field.getRaw().toByteArray());
        if (values.size() < MOST) {
            values.putIfAbsent(
                    field.getName().toLowerCase(Locale.ROOT),
                    MimeUtil.unfold(line.substring(line.indexOf(':') + 1)).strip());
        }
    }

    /** Empty if there is none. The name is in lower case. */
    String get(String name) {
        return values.getOrDefault(name, "");
    }

    boolean has(String name, String word) {
        return get(name).toLowerCase(Locale.ROOT).contains(word);
    }

    private String rawSubject() {
        return MailLines.oneLine(EncodedWords.decode(get("subject")));
    }

    /** Without the mark of a forward. */
    public String subject() {
        return withoutForwardMark(rawSubject());
    }

    static String withoutForwardMark(String subject) {
        String rest = subject;
        for (int marks = 0; marks < 5; marks++) {
            rest = FORWARD.matcher(rest).replaceFirst("");
        }
        return rest.isEmpty() ? subject : rest;
    }

    public String sender() {
        return MailLines.oneLine(EncodedWords.decode(get("from")));
    }

    boolean isForward() {
        return FORWARD.matcher(rawSubject()).lookingAt();
    }

    /** Mail programs give a forward the headers of a reply too. */
    boolean isReply() {
        return !isForward()
                && (values.containsKey("in-reply-to")
                        || values.containsKey("references")
                        || REPLY.matcher(rawSubject()).lookingAt());
    }

    public boolean isUrgent() {
        return get("x-priority").matches("[12]\\b.*")
                || has("importance", "high")
                || has("x-msmail-priority", "high")
                || get("priority").equalsIgnoreCase("urgent");
    }

    /** Whether it is a bounce or an automatic reply. Devices mark their alarms as automatic too, so that alone is not enough. */
    public boolean isAutomaticAnswer() {
        boolean isReport = has("content-type", "multipart/report")
                && (has("content-type", "delivery-status") || has("content-type", "disposition-notification"));
        boolean isBounce = (has("from", "mailer-daemon") || has("from", "postmaster@"))
                && UNDELIVERABLE.matcher(rawSubject()).find();
        boolean isMarked = has("auto-submitted", "auto-replied")
                || values.containsKey("x-autoreply")
                || has("precedence", "auto_reply");
        boolean saysSo = AUTOMATIC_REPLY.matcher(rawSubject()).lookingAt();
        return isReport || isBounce || (isMarked && (saysSo || isReply())) || (saysSo && isReply());
    }

    /** When it was written, if that was long ago; otherwise null. */
    @Nullable
    Instant writtenIfLongAgo(Instant now) {
        try {
            String date = get("date")
                    .replaceFirst("^\\w{3}, *", "")
                    .replaceFirst(" *\\(.*", "")
                    .replaceAll(" +", " ")
                    .replaceFirst("UTC?$", "GMT");
            Instant written = ZonedDateTime.parse(date, DateTimeFormatter.RFC_1123_DATE_TIME)
                    .toInstant();
            return written.isAfter(PLAUSIBLE) && written.plus(LONG_AGO).isBefore(now) ? written : null;
        } catch (DateTimeException e) {
            return null;
        }
    }
}

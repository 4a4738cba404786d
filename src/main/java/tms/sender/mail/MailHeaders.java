package tms.sender.mail;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.james.mime4j.stream.Field;
import org.apache.james.mime4j.util.MimeUtil;
import org.jspecify.annotations.Nullable;
import tms.sender.Charsets;
import tms.sender.Cleaner;

/** The headers of a mail, and what they say of its nature. */
public final class MailHeaders {
    private static final int MOST = 500;
    private static final Pattern FORWARD =
            Pattern.compile("(?i)^(?:(?:\\[[^]]{1,30}] ?)?(?:fwd?|wg|tr|rv|enc|vs|doorst) ?: ?){1,5}");

    /** What a mail server puts on the subject of a mail from outside. */
    private static final Pattern EXTERNAL = Pattern.compile(
            "(?i)[\\[(*]++ ?ext(?:ern(?:al|e)?)?(?: (?:e-?mail|sender))? ?[\\])*]++:? ?|^external(?: e-?mail)?: ");

    private static final Pattern REPLY = Pattern.compile("(?i)^(?:re|aw|sv) ?:");
    private static final Pattern AUTOMATIC_REPLY = Pattern.compile(
            "(?i)^(?:automatic reply|auto(?:matic)?[- ]?(?:reply|response)|out of (?:the )?office|automatische antwort|abwesen|réponse automatique|respuesta automática|auto:)");
    private static final Pattern UNDELIVERABLE = Pattern.compile(
            "(?i)undeliver|returned (?:mail|to sender)|delivery (?:status|fail)|failure notice|delayed mail");

    /** A mail that is older than this says when it was written. */
    private static final Duration LONG_AGO = Duration.ofMinutes(30);

    /** A device whose clock was never set claims a year before this. */
    private static final Instant PLAUSIBLE = Instant.parse("2020-01-02T00:00:00Z");

    /** As RFC 5322 has it, with the short years and the names of zones that old devices write. */
    private static final DateTimeFormatter DATE = new DateTimeFormatterBuilder()
            .parseCaseInsensitive()
            .appendPattern("d MMM [yyyy][yy] H:mm[:ss] [xx][z]")
            .toFormatter(Locale.US);

    /** The names that mail has. All that have been added since its beginnings have a hyphen. */
    private static final Pattern USUAL_NAME = Pattern.compile(
            ".*-.*|from|sender|to|b?cc|subject|date|received|references|importance|priority|precedence|sensitivity|organization|comments|keywords|autocrypt|lines");

    private final Map<String, String> values = new HashMap<>();

    /** Lines such as "ALARM: Pump 3" at the start of a mail with no headers, which a mail server takes for headers. */
    private final List<String> strayLines = new ArrayList<>();

    private final Charset undeclared;

    /** The one that its first text declares. */
    private @Nullable Charset ofText;

    /** The charset is that of what declares none. */
    MailHeaders(Charset undeclared) {
        this.undeclared = undeclared;
    }

    /** Of two with one name, the first counts. Its bytes are kept, since their charset may come later. */
    void add(Field field) {
        String line = new String(field.getRaw().toByteArray(), ISO_8859_1);
        String name = field.getName().toLowerCase(Locale.ROOT);
        if (values.size() + strayLines.size() >= MOST) {
            return;
        }
        values.putIfAbsent(
                name, MimeUtil.unfold(line.substring(line.indexOf(':') + 1)).strip());
        if (!USUAL_NAME.matcher(name).matches()) {
            strayLines.add(line);
        }
    }

    /** Empty if there is none. The name is in lower case. */
    String get(String name) {
        return values.getOrDefault(name, "");
    }

    boolean has(String name, String word) {
        return get(name).toLowerCase(Locale.ROOT).contains(word);
    }

    /** The charset of a text in this mail. */
    Charset charsetOf(String contentType) {
        Charset charset = Charsets.declaredIn(contentType, undeclared);
        if (ofText == null && !charset.name().matches("UTF-(16|32).*")) {
            ofText = charset;
        }
        return charset;
    }

    /** A device writes its headers as it writes its text. */
    private String decode(String raw) {
        return Cleaner.oneLine(
                Charsets.decodeWords(new String(raw.getBytes(ISO_8859_1), requireNonNullElse(ofText, undeclared))));
    }

    private String rawSubject() {
        return EXTERNAL.matcher(decode(get("subject"))).replaceFirst("").strip();
    }

    /** Without the mark of a forward. Stray lines stand in for one that is missing. */
    public String subject() {
        return rawSubject().isEmpty()
                ? strayLines.stream().map(this::decode).collect(Collectors.joining("\n"))
                : withoutForwardMark(rawSubject());
    }

    static String withoutForwardMark(String subject) {
        String rest = FORWARD.matcher(subject).replaceFirst("");
        return rest.isEmpty() ? subject : rest;
    }

    public String sender() {
        return decode(get("from"));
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
        return get("x-priority").matches("(?i)(?:[12]|high|highest|urgent)\\b.*")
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
        boolean isFromProgram = isMarked || has("auto-submitted", "auto-");
        boolean isAutomaticReply = saysSo ? isFromProgram || isReply() : isMarked && isReply();
        return isReport || isBounce || isAutomaticReply;
    }

    /** When it was written, if that was long ago; otherwise null. */
    @Nullable
    Instant writtenIfLongAgo(Instant now) {
        try {
            String date = get("date").replaceAll("^\\w{3}, *| *\\(.*| (?= )", "");
            Instant written = DATE.parse(date, Instant::from);
            return written.isAfter(PLAUSIBLE) && written.plus(LONG_AGO).isBefore(now) ? written : null;
        } catch (DateTimeException e) {
            return null;
        }
    }
}

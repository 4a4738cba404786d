package tms.sender.mail;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.input.BoundedInputStream;
import tms.strings.BadInputException;
import tms.strings.TextFile;

/** Repairs the start of a mail that a script or a device has written, and passes the rest on without holding it in memory. */
final class MailStream {
    private static final int LIMIT = 25_000_000;

    /** The headers, and the first boundary after them, are looked for in this much. */
    private static final int HEAD = 2 << 20;

    /** A byte order mark, and a mail server's line such as "From ups@example.org Sun Mar 1 14:05:00 2026". */
    private static final Pattern BEFORE_HEADERS =
            Pattern.compile("^(?:\\xEF\\xBB\\xBF)?(?:From \\S+ +\\w{3} \\w{3} +\\d.*\r?\n)?");

    private static final Pattern NEXT_FIELD =
            Pattern.compile("\\G(?:[!-9;-~]++ *+:|[ \t]).*+(?:\n[ \t].*+)*+\n?", Pattern.UNIX_LINES);
    private static final Pattern KNOWN_HEADER = Pattern.compile(
            "(?i)(?:from|to|cc|subject|date|received|return-path|delivered-to|reply-to|message-id|in-reply-to|references|mime-version|importance|auto-submitted|content-[\\w-]++|x-[\\w-]++) *+:");
    private static final Pattern MULTIPART = Pattern.compile("(?im)^Content-Type *+:\\s*+(multipart/[\\w-]++)");
    private static final Pattern BOUNDARY = Pattern.compile("(?i)boundary\\s*+=\\s*+(?:\"([^\"\r\n]++)|([^\\s;]++))");
    private static final Pattern DELIMITER = Pattern.compile("(?im)^--([^\\s\"]{1,70})\r?\nContent-");

    private MailStream() {}

    static InputStream open(InputStream source) throws IOException {
        // A parser might take an IOException for the end of a part.
        var in = BoundedInputStream.builder()
                .setInputStream(TextFile.asUtf8(source, UTF_8))
                .setMaxCount(LIMIT + 1)
                .setOnMaxCount((most, count) -> {
                    throw new BadInputException("the mail is larger than the limit of 25 MB");
                })
                .get();
        String start = new String(in.readNBytes(HEAD), ISO_8859_1);
        String head = BEFORE_HEADERS
                .matcher(start.contains("\n") ? start : start.replace('\r', '\n'))
                .replaceFirst("");
        int end = endOfHeaders(head);
        String body = head.substring(end).replaceFirst("^(?!\r?\n)", "\n");
        String headers = end == 0 ? "" : head.substring(0, end).stripTrailing() + "\n";
        String repaired = withBoundary(headers, body) + body;
        return new SequenceInputStream(new ByteArrayInputStream(repaired.getBytes(ISO_8859_1)), in);
    }

    /** "ALARM: pump" has the form of a header. It is one only among known headers, or between those and an empty line. */
    private static int endOfHeaders(String message) {
        int end = 0;
        int endOfKnown = 0;
        for (Matcher field = NEXT_FIELD.matcher(message); field.find(); ) {
            end = field.end();
            endOfKnown = KNOWN_HEADER.matcher(field.group()).lookingAt() ? end : endOfKnown;
        }
        boolean separated = message.startsWith("\n", end) || message.startsWith("\r\n", end);
        return separated && endOfKnown > 0 ? end : endOfKnown;
    }

    /** A multipart whose boundary is missing or never comes gets the one that its body uses, or else becomes plain text. */
    private static String withBoundary(String headers, String body) {
        Matcher multipart = MULTIPART.matcher(headers);
        if (!multipart.find()) {
            return headers;
        }
        Matcher declared = BOUNDARY.matcher(headers);
        if (declared.find(multipart.end())
                && body.contains("\n--" + requireNonNullElse(declared.group(1), declared.group(2)))) {
            return headers;
        }
        Matcher used = DELIMITER.matcher(body);
        String type = used.find() ? multipart.group(1) + "; boundary=\"" + used.group(1) + "\"" : "text/plain";
        return "Content-Type: " + type + "\n" + headers.substring(0, multipart.start()) + "X-"
                + headers.substring(multipart.start());
    }
}

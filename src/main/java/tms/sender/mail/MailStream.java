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

    /** What a mail server puts before the headers, as in "From ups@example.org Sun Mar 1 14:05:00 2026". */
    private static final Pattern ENVELOPE = Pattern.compile("From \\S+ +\\w{3} \\w{3} +\\d.*\r?\n");

    private static final Pattern HEADER_LINE = Pattern.compile("[ \t]|[!-9;-~]++ *+:");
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
        String head = new String(in.readNBytes(HEAD), ISO_8859_1);
        if (head.indexOf('\n') < 0) {
            head = head.replace('\r', '\n');
        }
        int start = startOfHeaders(head);
        int end = endOfHeaders(head, start);
        boolean separated = head.startsWith("\n", end) || head.startsWith("\r\n", end);
        String body = (separated ? "" : "\n") + head.substring(end);
        String headers = head.substring(start, end);
        String repaired =
                withBoundary(headers.isEmpty() || headers.endsWith("\n") ? headers : headers + "\n", body) + body;
        return new SequenceInputStream(new ByteArrayInputStream(repaired.getBytes(ISO_8859_1)), in);
    }

    private static int startOfHeaders(String message) {
        String byteOrderMark = new String("\uFEFF".getBytes(UTF_8), ISO_8859_1);
        int start = message.startsWith(byteOrderMark) ? byteOrderMark.length() : 0;
        Matcher envelope = ENVELOPE.matcher(message).region(start, message.length());
        return envelope.lookingAt() ? envelope.end() : start;
    }

    /** "ALARM: pump" has the form of a header. It is one only among known headers, or between those and an empty line. */
    private static int endOfHeaders(String message, int start) {
        Matcher header = HEADER_LINE.matcher(message);
        Matcher known = KNOWN_HEADER.matcher(message);
        int lineStart = start;
        int endOfKnown = start;
        while (header.region(lineStart, message.length()).lookingAt()) {
            boolean continuesKnown =
                    endOfKnown == lineStart && lineStart > start && Character.isWhitespace(message.charAt(lineStart));
            boolean isKnown =
                    continuesKnown || known.region(lineStart, message.length()).lookingAt();
            int lineEnd = message.indexOf('\n', lineStart);
            lineStart = lineEnd < 0 ? message.length() : lineEnd + 1;
            endOfKnown = isKnown ? lineStart : endOfKnown;
        }
        boolean separated = message.startsWith("\n", lineStart) || message.startsWith("\r\n", lineStart);
        return separated && endOfKnown > start ? lineStart : endOfKnown;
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

package tms.sender.mail;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.util.regex.Pattern;
import org.apache.james.mime4j.codec.Base64InputStream;
import org.jspecify.annotations.Nullable;
import tms.sender.Excerpt;
import tms.sender.HtmlText;
import tms.strings.TextFile;

/** Reads the words of one text part of a mail, in bounded memory. */
final class MailParts {
    private static final int LONGEST_LINE = 200_000;

    private static final int BASE64_LINE = 76;
    private static final Pattern SPACED_WORDS = Pattern.compile("\\S \\S");
    private static final Pattern FLOWED = Pattern.compile("(?i);\\s*format\\s*=\\s*\"?flowed");
    private static final Pattern DELETES_SPACE = Pattern.compile("(?i);\\s*delsp\\s*=\\s*\"?yes");

    private MailParts() {}

    /** Some devices declare base64 and then write plain words, which base64 never parts with a space. */
    static InputStream base64(InputStream bytes) throws IOException {
        var in = new BufferedInputStream(bytes);
        in.mark(BASE64_LINE);
        String start = new String(in.readNBytes(BASE64_LINE), ISO_8859_1);
        in.reset();
        return SPACED_WORDS.matcher(start).find() ? in : new Base64InputStream(in);
    }

    /** In the format of RFC 3676, a line that ends in a space goes on in the next. */
    static String plain(InputStream bytes, String contentType, MailHeaders mail) throws IOException {
        var in = new BufferedReader(TextFile.reader(bytes, "the mail", mail.charsetOf(contentType), TextFile.LENIENT));
        boolean flowed = FLOWED.matcher(contentType).find();
        int deleted = DELETES_SPACE.matcher(contentType).find() ? 1 : 0;
        var lines = new MailLines(mail);
        var paragraph = new StringBuilder();
        for (String line = readLine(in); line != null && lines.wantsMore(); line = readLine(in)) {
            boolean goesOn = flowed
                    && line.endsWith(" ")
                    && !line.startsWith(">")
                    && !line.equals("-- ")
                    && paragraph.length() < LONGEST_LINE;
            int start = flowed && line.length() > 1 && line.startsWith(" ") && !paragraph.isEmpty() ? 1 : 0;
            paragraph.append(line, start, line.length() - (goesOn ? deleted : 0));
            if (!goesOn) {
                lines.add(paragraph.toString());
                paragraph.setLength(0);
            }
        }
        lines.add(paragraph.toString());
        return lines.finish();
    }

    /** Returns null at the end. Of a very long line, the rest is dropped. */
    private static @Nullable String readLine(Reader in) throws IOException {
        var line = new StringBuilder();
        int c = in.read();
        for (; c >= 0 && c != '\n'; c = in.read()) {
            if (line.length() < LONGEST_LINE) {
                line.append((char) c);
            }
        }
        return c < 0 && line.isEmpty() ? null : line.toString();
    }

    static String html(InputStream bytes, String contentType, MailHeaders mail) throws IOException {
        String page = Excerpt.decode(Excerpt.of(bytes), contentType, mail.charsetOf(contentType));
        var lines = new MailLines(mail);
        HtmlText.of(page, mail.isReply())
                .lines()
                .filter(line -> !line.isBlank())
                .forEach(line -> lines.add(line.strip().equals("--") && mail.isReply() ? "-- " : line));
        return lines.finish();
    }
}

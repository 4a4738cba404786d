package tms.sender.mail;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.james.mime4j.codec.Base64InputStream;
import org.jspecify.annotations.Nullable;
import tms.sender.HtmlText;
import tms.strings.Encodings;
import tms.strings.TextFile;

/** Reads the words of one text part of a mail, in bounded memory. */
final class MailParts {
    private static final int LONGEST_LINE = 200_000;

    /** Of HTML this much is read, not counting the pictures in it. */
    private static final int LONGEST_PAGE = 1 << 20;

    private static final int LONGEST_WORD = 4000;
    private static final int BASE64_LINE = 76;
    private static final Pattern SPACED_WORDS = Pattern.compile("\\S \\S");
    private static final Pattern FLOWED = Pattern.compile("(?i);\\s*format\\s*=\\s*\"?flowed");
    private static final Pattern DELETES_SPACE = Pattern.compile("(?i);\\s*delsp\\s*=\\s*\"?yes");
    private static final Pattern CHARSET = Pattern.compile("(?i)charset\\s*+=\\s*+[\"']?([\\w.:-]{1,40})");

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
        Charset declared = charsetIn(contentType);
        boolean isWide = declared != null && declared.name().matches("UTF-(16|32).*");
        Charset charset = isWide ? UTF_8 : declared;
        var in = new BufferedInputStream(isWide ? Encodings.utf8(new InputStreamReader(bytes, declared)) : bytes);
        boolean flowed = FLOWED.matcher(contentType).find();
        int deleted = DELETES_SPACE.matcher(contentType).find() ? 1 : 0;
        var lines = new MailLines(mail);
        var paragraph = new StringBuilder();
        for (byte[] raw = readLine(in); raw != null && lines.wantsMore(); raw = readLine(in)) {
            String line = decode(raw, charset);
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
    private static byte @Nullable [] readLine(InputStream in) throws IOException {
        var line = new ByteArrayOutputStream();
        int b = in.read();
        if (b < 0) {
            return null;
        }
        for (; b >= 0 && b != '\n'; b = in.read()) {
            if (b != '\r' && line.size() < LONGEST_LINE) {
                line.write(b);
            }
        }
        return line.toByteArray();
    }

    static String html(InputStream bytes, String contentType, MailHeaders mail) throws IOException {
        byte[] page = withoutLongWords(new BufferedInputStream(bytes));
        Charset charset = charsetIn(contentType);
        if (charset == null || charset.equals(US_ASCII)) {
            charset = charsetIn(new String(page, 0, Math.min(page.length, 4096), ISO_8859_1));
        }
        var lines = new MailLines(mail);
        HtmlText.of(decode(page, charset), mail.isReply())
                .lines()
                .filter(line -> !line.isBlank())
                .forEach(line -> lines.add(line.strip().equals("--") && mail.isReply() ? "-- " : line));
        return lines.finish();
    }

    /** A picture in base64 may be megabytes long, and come before the alarm. */
    private static byte[] withoutLongWords(InputStream in) throws IOException {
        var page = new ByteArrayOutputStream();
        int run = 0;
        for (int b = in.read(); b >= 0 && page.size() < LONGEST_PAGE; b = in.read()) {
            boolean mayBeBase64 = (b < 128 && Character.isLetterOrDigit(b)) || "+/\r\n".indexOf(b) >= 0;
            run = mayBeBase64 ? run + 1 : 0;
            if (run < LONGEST_WORD) {
                page.write(b);
            }
        }
        return page.toByteArray();
    }

    private static @Nullable Charset charsetIn(String text) {
        Matcher charset = CHARSET.matcher(text);
        return charset.find() ? Encodings.named(charset.group(1)) : null;
    }

    /** A charset that is missing, unknown or untrue is no reason to lose an alarm. Programs write Latin-1 when they mean Windows-1252. */
    private static String decode(byte[] bytes, @Nullable Charset declared) {
        String text = declared == null || declared.equals(ISO_8859_1) ? null : TextFile.decodeStrictly(bytes, declared);
        return text == null ? Encodings.decodeUtf8OrWestern(bytes) : text;
    }
}

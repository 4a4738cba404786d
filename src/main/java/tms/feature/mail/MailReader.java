package tms.feature.mail;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.james.mime4j.MimeException;
import org.apache.james.mime4j.stream.BodyDescriptor;
import org.apache.james.mime4j.stream.EntityState;
import org.apache.james.mime4j.stream.Field;
import org.apache.james.mime4j.stream.MimeConfig;
import org.apache.james.mime4j.stream.MimeTokenStream;
import org.apache.james.mime4j.stream.RecursionMode;
import org.apache.james.mime4j.util.MimeUtil;
import tms.feature.alarm.Alarm;
import tms.strings.BadInputException;
import tms.strings.Encodings;
import tms.strings.TextFile;

/** Takes the words out of an e-mail: its subject, and what its sender wrote. */
public final class MailReader {
    private static final int LIMIT = 25_000_000;

    /** Real mail nests three or four deep, and each level makes reading slower. */
    private static final int MAX_DEPTH = 30;

    private static final MimeConfig LENIENT = MimeConfig.copy(MimeConfig.PERMISSIVE)
            .setMaxHeaderLen(1 << 20)
            .setMaxLineLen(-1)
            .build();

    /** What a mail server puts before the headers, as in "From ups@example.org Sun Mar 1 14:05:00 2026". */
    private static final Pattern ENVELOPE = Pattern.compile("From \\S+ +\\w{3} \\w{3} +\\d.*\r?\n");

    private static final Pattern HEADER_LINE = Pattern.compile("[ \t]|[!-9;-~]++ *+:");
    private static final Pattern FILE_NAME = Pattern.compile("(?i);\\s*(file)?name[*\\d]*\\s*=");
    private static final Pattern FLOWED = Pattern.compile("(?i);\\s*format\\s*=\\s*\"?flowed");

    /** Either may be empty. */
    public record Mail(String subject, String body) {
        public String text() {
            return Alarm.withTitle(subject, body);
        }
    }

    private final StringBuilder plain = new StringBuilder();
    private final StringBuilder html = new StringBuilder();
    private String subject = "";
    private int depth;

    // These describe the part that is being read.
    private String contentType = "";
    private String disposition = "";

    private MailReader() {}

    public static Mail read(InputStream in) throws IOException {
        byte[] message = Encodings.asUtf8(in).readNBytes(LIMIT + 1);
        if (message.length > LIMIT) {
            throw new BadInputException("the mail is larger than the limit of 25 MB");
        }

        var reader = new MailReader();
        try {
            reader.parse(wellFormed(message));
        } catch (MimeException | IOException e) {
            throw new BadInputException("the mail cannot be read: " + e.getMessage());
        }
        String body = MailBody.ownWords(reader.plain.toString());
        if (body.isEmpty() && !reader.html.isEmpty()) {
            body = MailBody.ownWords(HtmlText.of(reader.html.toString()));
        }
        return new Mail(reader.subject, body);
    }

    /**
     * A script's mail may lack the empty line after its headers, or have none. Mime4j would then lose lines of the
     * text.
     */
    private static InputStream wellFormed(byte[] message) {
        String text = new String(message, ISO_8859_1);
        if (text.indexOf('\n') < 0 && text.indexOf('\r') >= 0) {
            return wellFormed(text.replace('\r', '\n').getBytes(ISO_8859_1));
        }
        int start = startOfHeaders(text);
        int end = endOfHeaders(text, start);
        boolean separated = text.startsWith("\n", end) || text.startsWith("\r\n", end);
        List<InputStream> parts = List.of(
                new ByteArrayInputStream(message, start, end - start),
                new ByteArrayInputStream(separated ? new byte[0] : new byte[] {'\n'}),
                new ByteArrayInputStream(message, end, message.length - end));
        return new SequenceInputStream(Collections.enumeration(parts));
    }

    private static int startOfHeaders(String message) {
        String byteOrderMark = new String("\uFEFF".getBytes(UTF_8), ISO_8859_1);
        int start = message.startsWith(byteOrderMark) ? byteOrderMark.length() : 0;
        Matcher envelope = ENVELOPE.matcher(message).region(start, message.length());
        return envelope.lookingAt() ? envelope.end() : start;
    }

    private static int endOfHeaders(String message, int start) {
        Matcher header = HEADER_LINE.matcher(message);
        int lineStart = start;
        while (header.region(lineStart, message.length()).lookingAt()) {
            int lineEnd = message.indexOf('\n', lineStart);
            lineStart = lineEnd < 0 ? message.length() : lineEnd + 1;
        }
        return lineStart;
    }

    private void parse(InputStream message) throws IOException, MimeException {
        var tokens = new MimeTokenStream(LENIENT);
        tokens.setRecursionMode(RecursionMode.M_NO_RECURSE); // a mail within the mail is an attachment
        tokens.parse(message);
        for (EntityState state = tokens.getState(); state != EntityState.T_END_OF_STREAM; state = tokens.next()) {
            switch (state) {
                case T_START_HEADER -> startPart();
                case T_FIELD -> takeHeader(tokens.getField());
                case T_START_MULTIPART -> descend();
                case T_END_MULTIPART -> depth--;
                case T_BODY -> takeBody(tokens);
                default -> {}
            }
        }
    }

    private void startPart() {
        contentType = "";
        disposition = "";
    }

    private void descend() {
        if (++depth > MAX_DEPTH) {
            throw new BadInputException("the mail's parts are nested more than " + MAX_DEPTH + " deep");
        }
    }

    private void takeHeader(Field field) {
        String name = field.getName().toLowerCase(Locale.ROOT);
        if (name.equals("content-type")) {
            contentType = field.getBody();
        } else if (name.equals("content-disposition")) {
            disposition = field.getBody();
        } else if (name.equals("subject") && depth == 0 && subject.isEmpty()) {
            String line = Encodings.decodeUtf8OrWestern(field.getRaw().toByteArray());
            String value = MimeUtil.unfold(line.substring(line.indexOf(':') + 1));
            subject = MailBody.oneLine(EncodedWords.decode(value));
        }
    }

    private void takeBody(MimeTokenStream tokens) throws IOException {
        BodyDescriptor part = tokens.getBodyDescriptor();
        if (isAttachment()) {
            return;
        }
        if (part.getMimeType().equals("text/html")) {
            html.append(decode(tokens));
        } else if (part.getMimeType().equals("text/plain")) {
            String text = decode(tokens);
            plain.append(FLOWED.matcher(contentType).find() ? MailBody.joinFlowedLines(text) : text);
            plain.append('\n');
        }
    }

    /** Some programs mark a file as inline, and give only its name away. */
    private boolean isAttachment() {
        return disposition.strip().toLowerCase(Locale.ROOT).startsWith("attachment")
                || (depth > 0 && FILE_NAME.matcher(disposition + contentType).find());
    }

    /** A charset that is missing, unknown or untrue is no reason to lose an alarm. */
    private static String decode(MimeTokenStream tokens) throws IOException {
        Charset declared =
                Encodings.named(requireNonNullElse(tokens.getBodyDescriptor().getCharset(), ""));
        byte[] bytes = tokens.getDecodedInputStream().readAllBytes();
        String text = null;
        if (declared != null && !declared.equals(ISO_8859_1)) { // which programs write when they mean Windows-1252
            text = TextFile.decodeStrictly(bytes, declared);
        }
        return requireNonNullElse(text, Encodings.decodeUtf8OrWestern(bytes));
    }
}

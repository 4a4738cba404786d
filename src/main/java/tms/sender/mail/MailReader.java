package tms.sender.mail;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.james.mime4j.MimeException;
import org.apache.james.mime4j.codec.Base64InputStream;
import org.apache.james.mime4j.stream.EntityState;
import org.apache.james.mime4j.stream.MimeConfig;
import org.apache.james.mime4j.stream.MimeTokenStream;
import org.apache.james.mime4j.stream.RecursionMode;
import tms.sender.Excerpt;
import tms.sender.HtmlText;
import tms.sender.Phrases;
import tms.strings.BadInputException;

/** Walks through the parts of an e-mail, and gathers the words of those that are meant to be read. */
public final class MailReader {
    /** Real mail nests three or four deep, and each level makes reading slower. */
    private static final int MAX_DEPTH = 30;

    /** Each mail within a mail holds a buffer of its own. */
    private static final int MOST_ENCLOSURES = 5;

    /** Once the parts have yielded this much, the rest is only skipped. */
    private static final int ENOUGH = 400_000;

    /** Some programs attach a mail as a file of no particular type. */
    private static final Pattern MAIL_FILE = Pattern.compile("(?i)name=\"?[^\";]{0,200}\\.eml\\b");

    private static final MimeConfig LENIENT = MimeConfig.copy(MimeConfig.PERMISSIVE)
            .setMaxHeaderLen(1 << 20)
            .setMaxLineLen(-1)
            .setMaxNestingDepth(MAX_DEPTH)
            .build();

    /** A line that is no alarm: a pointer to the HTML part, or a footer. */
    private static final Pattern FILLER = Pattern.compile("(?i).*(?:"
            + String.join(
                    "|",
                    "\\bhtml\\b",
                    "\\bmime\\b",
                    "(?:view|read|open) .{0,40}(?:browser|online)",
                    "\\b(?:e-?)?mail (?:client|reader|program|viewer)",
                    "\\b(?:plain[ -]?text|text (?:body|version|part))\\b",
                    "unsubscribe|do not reply|confidential|disclaimer|scanned (?:by|for)",
                    "automatically generated|generated automatically")
            + ").*|(?:sent|powered) (?:by|with|via) .*|https?://\\S*+|\\W*+");

    private static final int LONGEST_STUB = 600;
    private static final int BASE64_LINE = 76;

    // In the format of RFC 3676, a line that ends in a space goes on in the next.
    private static final Pattern FLOWED = Pattern.compile("(?i);\\s*format\\s*=\\s*\"?flowed");
    private static final Pattern DELETES_SPACE = Pattern.compile("(?i);\\s*delsp\\s*=\\s*\"?yes");
    private static final Pattern FLOWED_LINE = Pattern.compile("(?md)^((?!>|-- $).*) \\n");

    /** The words of a part, and whether they come from plain text. */
    private record Words(String text, boolean plain) {
        static final Words NONE = new Words("", true);
    }

    private final MimeTokenStream tokens = new MimeTokenStream(LENIENT);
    private final Charset undeclared;
    private final int enclosures;
    private final MailHeaders mail;
    private int gathered;

    private MailReader(InputStream message, Charset undeclared, int enclosures) throws IOException, MimeException {
        this.undeclared = undeclared;
        this.enclosures = enclosures;
        tokens.setRecursionMode(RecursionMode.M_NO_RECURSE);
        tokens.parse(message);
        mail = readHeaders();
    }

    /** The charset is that of what declares none. */
    public static Mail read(InputStream in, Charset undeclared) throws IOException {
        InputStream message = MailStream.open(in);
        try {
            var reader = new MailReader(message, undeclared, 0);
            String body = reader.readPart(reader.mail).text;
            message.transferTo(OutputStream.nullOutputStream());
            return new Mail(reader.mail, body);
        } catch (MimeException | IOException e) {
            throw new BadInputException("the mail cannot be read: " + e.getMessage());
        }
    }

    private MailHeaders readHeaders() throws IOException, MimeException {
        var headers = new MailHeaders(undeclared);
        while (tokens.next() != EntityState.T_END_HEADER) {
            if (tokens.getState() == EntityState.T_FIELD) {
                headers.add(tokens.getField());
            }
        }
        return headers;
    }

    private Words readPart(MailHeaders part) throws IOException, MimeException {
        if (tokens.next() == EntityState.T_START_MULTIPART) {
            return readMultipart(part);
        }
        Words words = gathered > ENOUGH ? Words.NONE : readBody(part);
        gathered += words.text.length();
        return words;
    }

    private Words readMultipart(MailHeaders whole) throws IOException, MimeException {
        Words preamble = Words.NONE;
        List<Words> parts = new ArrayList<>();
        while (tokens.next() != EntityState.T_END_MULTIPART) {
            if (tokens.getState() == EntityState.T_PREAMBLE) {
                preamble = readText(tokens.getInputStream(), "", true, new MailHeaders(undeclared));
            } else if (tokens.getState() == EntityState.T_START_BODYPART) {
                parts.add(readPart(readHeaders()));
            }
        }
        parts.removeIf(part -> part.text.isEmpty());

        // Mail programs hide what stands before the first part, but a device may have put its words there.
        if (parts.isEmpty()) {
            return isStub(preamble) ? Words.NONE : preamble;
        }
        // Of alternatives the plain one is taken, unless it only points to the other.
        if (whole.has("content-type", "/alternative")) {
            return Collections.max(
                    parts, Comparator.comparing((Words part) -> !isStub(part)).thenComparing(Words::plain));
        }
        return new Words(
                parts.stream().map(Words::text).distinct().collect(Collectors.joining("\n")),
                parts.stream().allMatch(Words::plain));
    }

    private static boolean isStub(Words part) {
        if (!part.plain || part.text.length() > LONGEST_STUB) {
            return false;
        }
        return part.text.lines().allMatch(FILLER.asMatchPredicate())
                || part.text.matches(
                        "(?is).*\\b(?:view|read|support|display|show|enabl|capable|compatible)\\w*\\b.{0,60}\\bhtml\\b.*");
    }

    private Words readBody(MailHeaders part) throws IOException, MimeException {
        String type = tokens.getBodyDescriptor().getMimeType();
        String contentType = part.get("content-type");
        if (type.equals("message/rfc822")
                || MAIL_FILE
                        .matcher(part.get("content-disposition") + contentType)
                        .find()) {
            return readEnclosedMail();
        }
        boolean isPlain =
                type.equals("text/plain") || (part == mail && type.matches("(?:text|application)/(?:xml|json)"));
        if (part.get("content-disposition").matches("(?is)attachment.*") || !(isPlain || type.equals("text/html"))) {
            return Words.NONE;
        }
        boolean isBase64 = part.has("content-transfer-encoding", "base64");
        return readText(
                isBase64 ? base64(tokens.getInputStream()) : tokens.getDecodedInputStream(),
                contentType,
                isPlain,
                mail);
    }

    /** Some devices declare base64 and then write plain words, which base64 never parts with a space. */
    private static InputStream base64(InputStream bytes) throws IOException {
        byte[] start = bytes.readNBytes(BASE64_LINE);
        var whole = new SequenceInputStream(new ByteArrayInputStream(start), bytes);
        return new String(start, ISO_8859_1).matches("(?s).*\\S \\S.*") ? whole : new Base64InputStream(whole);
    }

    private static Words readText(InputStream bytes, String contentType, boolean isPlain, MailHeaders mail)
            throws IOException {
        String text = Excerpt.decode(Excerpt.of(bytes), contentType, mail.charsetOf(contentType));
        if (!isPlain) {
            text = HtmlText.of(text, mail.isReply());
        } else if (FLOWED.matcher(contentType).find()) {
            text = FLOWED_LINE
                    .matcher(text)
                    .replaceAll(DELETES_SPACE.matcher(contentType).find() ? "$1" : "$1 ");
        }
        return new Words(MailText.ownWords(text, mail), isPlain);
    }

    /** A mail within the mail is a forward, unless the outer one only answers it. */
    private Words readEnclosedMail() throws IOException, MimeException {
        if (mail.isReply()) {
            return Words.NONE;
        }
        if (enclosures == MOST_ENCLOSURES) {
            throw new BadInputException("the mail's attached mails are nested more than " + MOST_ENCLOSURES + " deep");
        }
        var inner = new MailReader(MailStream.open(tokens.getDecodedInputStream()), undeclared, enclosures + 1);
        String body = inner.readPart(inner.mail).text;
        String subject = inner.mail.subject();
        return new Words(subject.equals(mail.subject()) ? body : Phrases.merged(subject, body), true);
    }
}

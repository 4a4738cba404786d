package tms.sender.mail;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.james.mime4j.MimeException;
import org.apache.james.mime4j.stream.EntityState;
import org.apache.james.mime4j.stream.MimeConfig;
import org.apache.james.mime4j.stream.MimeTokenStream;
import tms.sender.Phrases;
import tms.strings.BadInputException;

/** Walks through the parts of an e-mail, and gathers the words of those that are meant to be read. */
public final class MailReader {
    /** Real mail nests three or four deep, and each level makes reading slower. */
    private static final int MAX_DEPTH = 30;

    /** Once the parts have yielded this much, the rest is only skipped. */
    private static final int ENOUGH = 400_000;

    /** What a part counts towards that, however few words it has. */
    private static final int PART_COST = 100;

    private static final Pattern MAIL_FILE = Pattern.compile("(?i)name=\"?[^\";]{0,200}\\.eml\\b");

    private static final MimeConfig LENIENT = MimeConfig.copy(MimeConfig.PERMISSIVE)
            .setMaxHeaderLen(1 << 20)
            .setMaxLineLen(-1)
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

    /** The words of a part, and whether they come from plain text. */
    private record Words(String text, boolean plain) {}

    /** A mail, or a part that holds others. */
    private static final class Container {
        final MailHeaders mail;
        final boolean isAlternative;
        final List<Words> parts = new ArrayList<>();

        /** What stands before the first part. Mail programs hide it, but a device may have put its words there. */
        String preamble = "";

        Container(MailHeaders mail, boolean isAlternative) {
            this.mail = mail;
            this.isAlternative = isAlternative;
        }

        /** Of alternatives the plain one is taken, unless it only points to the other. */
        Words words() {
            if (parts.isEmpty()) {
                var hidden = new Words(preamble, true);
                return isStub(hidden) ? new Words("", true) : hidden;
            }
            if (isAlternative) {
                return parts.stream()
                        .max(Comparator.comparing((Words part) -> !isStub(part)).thenComparing(Words::plain))
                        .orElse(new Words("", true));
            }
            return new Words(
                    parts.stream().map(Words::text).distinct().collect(Collectors.joining("\n")),
                    parts.stream().allMatch(Words::plain));
        }
    }

    private final boolean opensMailFiles;
    private final Deque<Container> open = new ArrayDeque<>();
    private final Charset undeclared;
    private MailHeaders part;
    private int gathered;

    private MailReader(Charset undeclared, boolean opensMailFiles) {
        this.undeclared = undeclared;
        part = new MailHeaders(undeclared);
        this.opensMailFiles = opensMailFiles;
    }

    /** The charset is that of what declares none. */
    public static Mail read(InputStream in, Charset undeclared) throws IOException {
        InputStream message = MailStream.open(in);
        try {
            Mail mail = new MailReader(undeclared, true).parse(message);
            message.transferTo(OutputStream.nullOutputStream());
            return mail;
        } catch (MimeException | IOException e) {
            throw new BadInputException("the mail cannot be read: " + e.getMessage());
        }
    }

    private static boolean isStub(Words part) {
        if (!part.plain || part.text.length() > LONGEST_STUB) {
            return false;
        }
        return part.text.lines().allMatch(FILLER.asMatchPredicate())
                || part.text.matches(
                        "(?is).*\\b(?:view|read|support|display|show|enabl|capable|compatible)\\w*\\b.{0,60}\\bhtml\\b.*");
    }

    private Mail parse(InputStream message) throws IOException, MimeException {
        var tokens = new MimeTokenStream(LENIENT);
        tokens.parse(message);
        MailHeaders outermost = part;
        open.push(new Container(outermost, false));
        boolean beginsMail = true;
        for (EntityState state = tokens.next(); state != EntityState.T_END_OF_STREAM; state = tokens.next()) {
            switch (state) {
                case T_START_MESSAGE -> {
                    beginsMail = true;
                    part = new MailHeaders(undeclared);
                    descend(new Container(part, false));
                }
                case T_START_HEADER -> {
                    part = beginsMail ? part : new MailHeaders(undeclared);
                    beginsMail = false;
                }
                case T_FIELD -> part.add(tokens.getField());
                case T_START_MULTIPART ->
                    descend(new Container(open.element().mail, part.has("content-type", "/alternative")));
                case T_END_MULTIPART -> ascend(open.pop().words());
                case T_END_MESSAGE -> endEnclosedMail();
                case T_PREAMBLE ->
                    open.element().preamble = MailParts.plain(tokens.getInputStream(), "", new MailHeaders(undeclared));
                case T_BODY -> takeBody(tokens);
                default -> {}
            }
        }
        return new Mail(outermost, open.element().words().text);
    }

    private void descend(Container container) {
        if (open.size() > MAX_DEPTH) {
            throw new BadInputException("the mail's parts are nested more than " + MAX_DEPTH + " deep");
        }
        open.push(container);
    }

    private void ascend(Words words) {
        if (!words.text.isEmpty()) {
            open.element().parts.add(words);
        }
    }

    private void endEnclosedMail() {
        if (open.size() > 1) {
            Container enclosed = open.pop();
            takeEnclosed(new Mail(enclosed.mail, enclosed.words().text));
        }
    }

    /** Some programs attach a mail as a file of no particular type. One within such a file is not opened again. */
    private void takeMailFile(InputStream file) throws IOException, MimeException {
        if (opensMailFiles && gathered <= ENOUGH) {
            Mail enclosed = new MailReader(undeclared, false).parse(MailStream.open(file));
            gathered += enclosed.body().length() + PART_COST;
            takeEnclosed(enclosed);
        }
    }

    /** A mail within the mail is a forward, unless the outer one only answers it. */
    private void takeEnclosed(Mail enclosed) {
        MailHeaders outer = open.element().mail;
        String subject = enclosed.headers().subject();
        if (!outer.isReply()) {
            ascend(new Words(
                    subject.equals(outer.subject()) ? enclosed.body() : Phrases.merged(subject, enclosed.body()),
                    true));
        }
    }

    private void takeBody(MimeTokenStream tokens) throws IOException, MimeException {
        String type = tokens.getBodyDescriptor().getMimeType();
        if (MAIL_FILE
                .matcher(part.get("content-disposition") + part.get("content-type"))
                .find()) {
            takeMailFile(tokens.getDecodedInputStream());
            return;
        }
        boolean isAttachment =
                part.get("content-disposition").toLowerCase(Locale.ROOT).startsWith("attachment");
        boolean isPlain =
                type.equals("text/plain") || (open.size() == 1 && type.matches("(?:text|application)/(?:xml|json)"));
        if (isAttachment || gathered > ENOUGH || !(isPlain || type.equals("text/html"))) {
            return;
        }
        InputStream bytes = part.has("content-transfer-encoding", "base64")
                ? MailParts.base64(tokens.getInputStream())
                : tokens.getDecodedInputStream();
        MailHeaders mail = open.element().mail;
        String contentType = part.get("content-type");
        String text = isPlain ? MailParts.plain(bytes, contentType, mail) : MailParts.html(bytes, contentType, mail);
        gathered += text.length() + PART_COST;
        ascend(new Words(text, isPlain));
    }
}

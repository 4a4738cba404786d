package tms.feature.mail;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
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
import tms.feature.sender.AlarmReader;
import tms.strings.BadInputException;

/** Walks through the parts of an e-mail, and gathers the words of those that are meant to be read. */
public final class MailReader {
    /** Real mail nests three or four deep, and each level makes reading slower. */
    private static final int MAX_DEPTH = 30;

    /** Once the parts have yielded this much, the rest is only skipped. */
    private static final int ENOUGH = 400_000;

    private static final MimeConfig LENIENT = MimeConfig.copy(MimeConfig.PERMISSIVE)
            .setMaxHeaderLen(1 << 20)
            .setMaxLineLen(-1)
            .build();

    /** A line that is no alarm: a pointer to the HTML part, or a footer. */
    private static final Pattern FILLER = Pattern.compile(
            "(?i).*(?:\\bhtml\\b|\\bmime\\b|(?:view|read|open) .{0,40}(?:browser|online)|unsubscribe|do not reply|confidential|disclaimer|scanned (?:by|for)).*|https?://\\S*+|\\W*+");

    private static final int LONGEST_STUB = 600;

    /** The words of a part, and whether they come from plain text. */
    private record Words(String text, boolean plain) {}

    /** A mail, or a part that holds others. */
    private static final class Container {
        final MailHeaders mail;
        final boolean isAlternative;
        final List<Words> parts = new ArrayList<>();

        Container(MailHeaders mail, boolean isAlternative) {
            this.mail = mail;
            this.isAlternative = isAlternative;
        }

        /** Of alternatives the plain one is taken, unless it only points to the other. */
        Words words() {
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

    private final Deque<Container> open = new ArrayDeque<>();
    private MailHeaders part = new MailHeaders();
    private int gathered;

    private MailReader() {}

    public static Mail read(InputStream in) throws IOException {
        InputStream message = MailStream.open(in);
        try {
            Mail mail = new MailReader().parse(message);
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
                    part = new MailHeaders();
                    descend(new Container(part, false));
                }
                case T_START_HEADER -> {
                    part = beginsMail ? part : new MailHeaders();
                    beginsMail = false;
                }
                case T_FIELD -> part.add(tokens.getField());
                case T_START_MULTIPART ->
                    descend(new Container(open.element().mail, part.has("content-type", "/alternative")));
                case T_END_MULTIPART -> ascend(open.pop().words());
                case T_END_MESSAGE -> endEnclosedMail();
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

    /** A mail within the mail is a forward, unless the outer one only answers it. */
    private void endEnclosedMail() {
        if (open.size() > 1) {
            Container enclosed = open.pop();
            if (!open.element().mail.isReply()) {
                String subject = enclosed.mail.subject();
                String body = enclosed.words().text;
                ascend(new Words(
                        subject.equals(open.element().mail.subject()) ? body : AlarmReader.join(subject, body), true));
            }
        }
    }

    private void takeBody(MimeTokenStream tokens) throws IOException {
        String type = tokens.getBodyDescriptor().getMimeType();
        boolean isAttachment =
                part.get("content-disposition").toLowerCase(Locale.ROOT).startsWith("attachment");
        boolean isPlain =
                type.equals("text/plain") || (open.size() == 1 && type.matches("(?:text|application)/(?:xml|json)"));
        if (isAttachment || gathered > ENOUGH || !(isPlain || type.equals("text/html"))) {
            return;
        }
        InputStream bytes = tokens.getDecodedInputStream();
        MailHeaders mail = open.element().mail;
        String contentType = part.get("content-type");
        String text = isPlain ? MailParts.plain(bytes, contentType, mail) : MailParts.html(bytes, contentType, mail);
        gathered += text.length() + 100;
        ascend(new Words(text, isPlain));
    }
}

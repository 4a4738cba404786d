package tms.sender.mail;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tms.sender.Cleaner;

/**
 * Tells what the sender of a mail wrote from what was quoted or added. The headers that a mail program copies above an earlier
 * mail cut a text into sections. A reply has its words in the first, and a forward in all of them.
 */
final class MailText {
    /** The mark of a signature is known by its space, and so keeps it. */
    private static final Pattern LINE = lines("^(?!-- $).++");

    private static final String SIGNATURE_MARK = "-- |(?i:Sent from my) \\w++(?: \\w++){0,2}";
    private static final Pattern SIGNATURE = lines("(?<=\\n)(?:" + SIGNATURE_MARK + ")\\n(?:(?!>).*+\\n)*+");
    private static final Pattern QUOTE = lines("^>.*+\\n");
    private static final Pattern QUOTE_MARKS = lines("^[> ]++");

    /** A mail program's line before a quote. A long one is wrapped, and then starts with "On". */
    private static final Pattern ATTRIBUTION =
            lines("^(?:[> ]*+On .{0,99}\\d{4}.{0,200}+\\n++(?![> ]*+On ))?(?=.{1,300}+(?<=:)\\n++>)"
                    + ".*(?iu:(?:wrote|writes) ?|(?:schrieb|écrit|escribió).*):$");

    /** An empty line, or one that only separates. */
    private static final Pattern SEPARATOR =
            lines("(?i)^(?:|" + SIGNATURE_MARK + "|_{5,}+|-{2,20} ?End forwarded message ?-{2,20})\\n");

    private static final String ANNOUNCEMENT =
            "-{2,20} ?(?:Original Message|Forwarded Message|Ursprüngliche Nachricht|Weitergeleitete Nachricht|Message (?:transféré|d'origine)|Mensaje (?:original|reenviado))(?: from .{1,200}?)? ?-{2,20}|Begin forwarded message:|Anfang der weitergeleiteten Nachricht:";
    private static final String FROM = "from|von|de";
    private static final String SENT = "sent|gesendet|envoyé|enviado|enviado el";
    private static final String SUBJECT = "subject|betreff|objet|asunto";
    private static final String OTHER_NAMES = "date|datum|fecha|to|an|à|pour|para|cc|reply-to|importance|organization"
            + "|return-path|delivered-to|message-id|in-reply-to|references|mime-version|(?:x|content)-[\\w-]{1,60}";

    private static final Pattern START_OF_HEADERS =
            lines("(?iu)^[> ]*+(?:(" + ANNOUNCEMENT + ")\\n[>\\s]*+|(?=\\*?(?:" + FROM + ") ?:))");

    /** Stars around the name are left of bold type, and a list of addresses may go on in the next line. */
    private static final Pattern HEADER = lines("(?iu)[> ]*+\\*?(" + String.join("|", FROM, SENT, SUBJECT, OTHER_NAMES)
            + ") ?:\\*? ?(.*+)\\n(?:(?<=[,;<]\\n)[^:@\\n]*+@.*+\\n)*+");

    /** The rest of a sentence, which may be wrapped. */
    private static final String SENTENCE = "(?:[^.!\\n]|\\.(?=\\S)|\\n(?=(?-i:\\p{Ll}))){0,300}+[.!\\]*]*+\\s*+";

    /** A mail server's warning about a sender from outside, and the advice that follows it. */
    private static final Pattern BANNER = lines(
            "(?iu)^\\W{0,5}(?:(?:caution|warning|attention|notice|achtung|vorsicht|extern\\w*(?: e-?mail| sender)?)\\W{1,6}){0,2}"
                    + "(?:(?:this|diese) (?:e-?mail|message|mail|nachricht) [^.:]{0,40}(?:(?:outside|au(?:ß|ss)erhalb)\\s(?:of|the|your|our|der|des|ihre)|extern\\w*\\s(?:sender|source|e-?mail|address|organi|domain|absender|quelle))"
                    + "|(?:this is an )?external (?:e-?mail|sender)\\b|you don.t often get e-?mail from)" + SENTENCE
                    + "(?:(?=[^.!\\n]{0,100}\\b(?:click|links|attachments|phishing|this is important|recogni[sz]e|caution|anhänge))"
                    + SENTENCE + "){0,4}");

    private final boolean isReply;
    private final StringBuilder kept = new StringBuilder();
    private boolean isForward;

    private MailText(MailHeaders mail) {
        isReply = mail.isReply();
        isForward = mail.isForward();
    }

    static String ownWords(String text, MailHeaders mail) {
        var words = new MailText(mail);
        String lines =
                LINE.matcher(text + "\n").replaceAll(line -> Matcher.quoteReplacement(Cleaner.oneLine(line.group())));
        lines = words.isReply || words.isForward ? without(ATTRIBUTION, lines) : lines;
        words.read(words.isReply ? without(QUOTE, lines) : lines);
        return without(BANNER, words.kept.toString()).strip();
    }

    private void read(String text) {
        Matcher start = START_OF_HEADERS.matcher(text);
        int section = 0;
        for (int from = 0; start.find(from); ) {
            Map<String, String> headers = new HashMap<>();
            from = readHeaders(text, start.end(), headers);
            String announcement = start.group(1);
            if (announcement != null || areOfAnotherMail(headers)) {
                keep(text.substring(section, start.start()));
                boolean mayBeAnswered =
                        announcement == null ? !kept.isEmpty() : !announcement.matches("(?i).*forward.*");
                if (isReply && mayBeAnswered) {
                    return; // the rest is the mail that this one answers
                }
                isForward = true;
                kept.append(without(SEPARATOR, MailHeaders.withoutForwardMark(value(headers, SUBJECT)) + "\n"));
                section = from;
            }
        }
        keep(text.substring(section));
    }

    /** Returns where they end. A name that comes again belongs to the alarm below them. */
    private static int readHeaders(String text, int start, Map<String, String> headers) {
        Matcher header = HEADER.matcher(text).region(start, text.length());
        while (header.lookingAt()
                && headers.putIfAbsent(header.group(1).toLowerCase(Locale.ROOT), header.group(2)) == null) {
            header.region(header.end(), text.length());
        }
        return header.regionStart();
    }

    /** An alarm may itself have a line such as "From: PLC 3". So a mail that quotes no other by its own word needs all of Outlook's. */
    private boolean areOfAnotherMail(Map<String, String> headers) {
        boolean areOutlooks =
                !value(headers, SENT).isEmpty() && !value(headers, SUBJECT).isEmpty();
        boolean areLikely = headers.size() > 1 || value(headers, FROM).contains("@");
        return areOutlooks || (areLikely && (isReply || isForward));
    }

    private static String value(Map<String, String> headers, String names) {
        return Stream.of(names.split("\\|"))
                .map(headers::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse("");
    }

    /** A device's mail may start with the mark of a signature, but a reply has one even with no words above it. A quote ends it. */
    private void keep(String section) {
        String words = without(SIGNATURE, isReply || !kept.isEmpty() ? "\n" + section : section.stripLeading());
        kept.append(without(SEPARATOR, isForward ? without(QUOTE_MARKS, words) : words));
    }

    private static Pattern lines(String regex) {
        return Pattern.compile(regex, Pattern.MULTILINE | Pattern.UNIX_LINES);
    }

    private static String without(Pattern pattern, String text) {
        return pattern.matcher(text).replaceAll("");
    }
}

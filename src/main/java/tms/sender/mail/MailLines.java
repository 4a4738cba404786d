package tms.sender.mail;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.message.RadioText;

/** Tells what the sender of a mail wrote from what was quoted or added. It takes a line at a time, and keeps only so much. */
final class MailLines {
    private static final Pattern SPACE = Pattern.compile("[\\p{Z}\\p{Cc}\\uFEFF\\u200B]+");

    private static final Pattern PHONE_SIGNATURE = Pattern.compile("(?i)Sent from my \\w+( \\w+){0,2}");
    private static final Pattern EARLIER_MAIL = Pattern.compile(
            "(?i)-{2,20} ?(?:Original Message|Forwarded Message|Ursprüngliche Nachricht|Weitergeleitete Nachricht|Message (?:transféré|d'origine)|Mensaje (?:original|reenviado))(?: from .{1,200}?)? ?-{2,20}|Begin forwarded message:|Anfang der weitergeleiteten Nachricht:");
    private static final Pattern END_OF_FORWARD = Pattern.compile("(?i)-{2,20} ?End forwarded message ?-{2,20}");
    private static final Pattern RULE = Pattern.compile("_{5,}+");

    private static final Pattern QUOTE_MARKS = Pattern.compile("^[> ]++");

    /** The end of a mail program's line before a quote. */
    private static final Pattern ATTRIBUTION =
            Pattern.compile("(?i)(wrote|writes) ?:$|(schrieb|écrit|escribió).{0,200}:$");

    /** The rest of a sentence, which may be wrapped. */
    private static final String SENTENCE = "(?:[^.!\\n]|\\.(?=\\S)|\\n(?=(?-i:\\p{Ll}))){0,300}+[.!\\]*]*+\\s*+";

    /** A mail server's warning about a sender from outside, and the advice that follows it. */
    private static final Pattern BANNER = Pattern.compile(
            "(?imu)^\\W{0,5}(?:(?:caution|warning|attention|notice|achtung|vorsicht|extern\\w*(?: e-?mail| sender)?)\\W{1,6}){0,2}"
                    + "(?:(?:this|diese) (?:e-?mail|message|mail|nachricht) [^.:]{0,40}(?:(?:outside|au(?:ß|ss)erhalb)\\s(?:of|the|your|our|der|des|ihre)|extern\\w*\\s(?:sender|source|e-?mail|address|organi|domain|absender|quelle))"
                    + "|(?:this is an )?external (?:e-?mail|sender)\\b|you don.t often get e-?mail from)" + SENTENCE
                    + "(?:(?=[^.!\\n]{0,100}\\b(?:click|links|attachments|phishing|this is important|recogni[sz]e|caution|anhänge))"
                    + SENTENCE + "){0,4}");

    private static final int LONGEST_ATTRIBUTION = 300;

    /** Far more than {@code --max-parts} lets through, and enough for a document in the body. */
    private static final int MOST_CHARACTERS = 200_000;

    private enum Place {
        WORDS,
        SIGNATURE,
        /** The rest is the mail that this one answers. */
        END
    }

    private final boolean isReply;
    private final List<String> kept = new ArrayList<>();
    private Place place = Place.WORDS;
    private boolean isForward;

    /** The lines that may be the headers of another mail, until one follows that is none. */
    private @Nullable CopiedHeaders headers;

    private int size;

    MailLines(MailHeaders mail) {
        isReply = mail.isReply();
        isForward = mail.isForward();
    }

    static String oneLine(String text) {
        return SPACE.matcher(RadioText.withoutTerminalCodes(text))
                .replaceAll(" ")
                .strip();
    }

    boolean wantsMore() {
        return size < MOST_CHARACTERS && place != Place.END;
    }

    void add(String raw) {
        if (!wantsMore() || (headers == null && raw.isBlank())) {
            return;
        }
        if (isReply && raw.stripLeading().startsWith(">")) {
            dropAttribution();
            return;
        }
        String given = raw.isBlank() ? "" : oneLine(raw);
        String unquoted = given.startsWith(">") ? QUOTE_MARKS.matcher(given).replaceFirst("") : given;
        if (headers != null && headers.add(unquoted)) {
            return;
        }
        endHeaders();
        if (place != Place.END) {
            addOutsideHeaders(raw, given, unquoted);
        }
    }

    private void addOutsideHeaders(String raw, String given, String unquoted) {
        if (EARLIER_MAIL.matcher(unquoted).matches()) {
            boolean isAnswered = isReply && !unquoted.toLowerCase(Locale.ROOT).contains("forward");
            place = isAnswered ? Place.END : place;
            headers = isAnswered ? null : new CopiedHeaders(true);
        } else if (CopiedHeaders.mayBeginWith(unquoted)) {
            headers = new CopiedHeaders(false);
            headers.add(unquoted);
        } else if (raw.equals("-- ") || PHONE_SIGNATURE.matcher(given).matches()) {
            // A signature comes after something. A forward's words may still follow it.
            place = kept.isEmpty() && !isReply ? place : Place.SIGNATURE;
        } else if (isForward && given.startsWith(">")) {
            dropAttribution();
            place = Place.WORDS;
            take(unquoted);
        } else {
            take(given);
        }
    }

    /** Below the headers of another mail comes what a forward is about, or what a reply only answers. */
    private void endHeaders() {
        CopiedHeaders ended = headers;
        headers = null;
        if (ended == null) {
            return;
        }
        if (!ended.areOfAnotherMail(isReply, isForward)) {
            ended.lines().forEach(this::take);
        } else if (isReply && !ended.isAnnounced() && !kept.isEmpty()) {
            place = Place.END;
        } else {
            isForward = true;
            place = Place.WORDS;
            keep(ended.subject());
        }
    }

    private void take(String line) {
        boolean isSeparator =
                RULE.matcher(line).matches() || END_OF_FORWARD.matcher(line).matches();
        if (place == Place.WORDS && !isSeparator) {
            keep(line);
        }
    }

    private void keep(String line) {
        if (!line.isEmpty()) {
            kept.add(line);
            size += line.length() + 1;
        }
    }

    /** A long attribution is wrapped, and then its first line starts with "On". */
    private void dropAttribution() {
        if (!lastIfShort().endsWith(":") || !ATTRIBUTION.matcher(lastIfShort()).find()) {
            return;
        }
        String last = kept.remove(kept.size() - 1);
        if (!last.startsWith("On ") && lastIfShort().matches("On .*\\d{4}.*")) {
            kept.remove(kept.size() - 1);
        }
    }

    /** Empty if there is no line, or it is too long for an attribution. */
    private String lastIfShort() {
        String last = kept.isEmpty() ? "" : kept.get(kept.size() - 1);
        return last.length() > LONGEST_ATTRIBUTION ? "" : last;
    }

    /** What was kept, once the last line has been added. */
    String finish() {
        endHeaders();
        return BANNER.matcher(String.join("\n", kept)).replaceAll("").strip();
    }
}

package tms.feature.mail;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells what the sender of a mail wrote from what was quoted or added. It takes a line at a time, and keeps only so much. */
final class MailLines {
    private static final Pattern SPACE = Pattern.compile("[\\p{Z}\\p{Cc}\\uFEFF\\u200B]+");

    /** A script's mail may hold what was meant for a terminal. */
    private static final Pattern COLOUR_CODE = Pattern.compile("\u001B\\[[0-9;]*+m");

    private static final Pattern PHONE_SIGNATURE = Pattern.compile("(?i)Sent from my \\w+( \\w+){0,2}");
    private static final Pattern EARLIER_MAIL = Pattern.compile(
            "(?i)-{2,20} ?(?:Original Message|Forwarded Message|Ursprüngliche Nachricht|Weitergeleitete Nachricht|Message (?:transféré|d'origine)|Mensaje (?:original|reenviado))(?: from .{1,200}?)? ?-{2,20}|Begin forwarded message:|Anfang der weitergeleiteten Nachricht:");
    private static final Pattern END_OF_FORWARD = Pattern.compile("(?i)-{2,20} ?End forwarded message ?-{2,20}");
    private static final Pattern RULE = Pattern.compile("_{5,}+");
    private static final Pattern HEADER = Pattern.compile(
            "(?i)\\*?(?:(Subject|Betreff|Objet|Asunto)|(From|Von|De)|Sent|Date|To|Cc|Reply-To|Importance|Message-ID|Organization|Gesendet|Datum|An|Envoyé|À|Pour|Enviado(?: el)?|Fecha|Para) ?:\\*? ?(.*)");
    private static final Pattern QUOTE_MARKS = Pattern.compile("^[> ]++");

    /** The end of a mail program's line before a quote. */
    private static final Pattern ATTRIBUTION =
            Pattern.compile("(?i)(wrote|writes) ?:$|(schrieb|écrit|escribió).{0,200}:$");

    private static final int LONGEST_ATTRIBUTION = 300;

    /** Far more than {@code --max-parts} lets through, and enough for a document in the body. */
    private static final int MOST_CHARACTERS = 200_000;

    private enum Place {
        WORDS,
        SIGNATURE,
        FORWARDED_HEADERS,
        /** The rest is the mail that this one answers. */
        END
    }

    private final boolean isReply;
    private final List<String> kept = new ArrayList<>();
    private Place place = Place.WORDS;
    private boolean isForward;
    private boolean sawHeader;
    private int size;

    MailLines(MailHeaders headers) {
        isReply = headers.isReply();
        isForward = headers.isForward();
    }

    static String oneLine(String text) {
        String uncoloured = COLOUR_CODE.matcher(text).replaceAll("");
        return SPACE.matcher(uncoloured).replaceAll(" ").strip();
    }

    boolean wantsMore() {
        return size < MOST_CHARACTERS && place != Place.END;
    }

    void add(String raw) {
        if (!wantsMore()) {
            return;
        }
        if (isReply && raw.stripLeading().startsWith(">")) {
            dropAttribution();
            return;
        }
        String given = raw.isBlank() ? "" : oneLine(raw);
        String unquoted = given.startsWith(">") ? QUOTE_MARKS.matcher(given).replaceFirst("") : given;
        if (beginsEarlierMail(unquoted)) {
            place = isReply && !unquoted.toLowerCase(Locale.ROOT).contains("forward")
                    ? Place.END
                    : Place.FORWARDED_HEADERS;
            isForward = true;
            sawHeader = HEADER.matcher(unquoted).matches();
        } else if (raw.equals("-- ") || PHONE_SIGNATURE.matcher(given).matches()) {
            // A signature comes after something. A forward's words may still follow it.
            place = kept.isEmpty() && !isReply ? place : Place.SIGNATURE;
        } else if (isForward && given.startsWith(">")) {
            dropAttribution();
            place = place == Place.SIGNATURE ? Place.WORDS : place;
            take(unquoted);
        } else {
            take(given);
        }
    }

    /** An alarm may itself begin with a line such as "From: PLC 3", so that counts only in a forward or a reply. */
    private boolean beginsEarlierMail(String line) {
        Matcher header = HEADER.matcher(line);
        boolean isFrom = place != Place.FORWARDED_HEADERS && header.matches() && header.group(2) != null;
        return EARLIER_MAIL.matcher(line).matches()
                || (isFrom && (isReply ? !kept.isEmpty() : isForward && (line.contains("@") || kept.isEmpty())));
    }

    private void take(String line) {
        if (place == Place.FORWARDED_HEADERS) {
            Matcher header = HEADER.matcher(line);
            if (header.matches()) {
                sawHeader = true;
                keep(header.group(1) == null ? "" : MailHeaders.withoutForwardMark(header.group(3)));
                return;
            }
            place = line.isEmpty() && !sawHeader ? place : Place.WORDS;
        }
        if (place == Place.WORDS
                && !RULE.matcher(line).matches()
                && !END_OF_FORWARD.matcher(line).matches()) {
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

    @Override
    public String toString() {
        return String.join("\n", kept);
    }
}

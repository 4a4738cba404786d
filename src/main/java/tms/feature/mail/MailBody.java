package tms.feature.mail;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;

/** Tells what the sender of a mail wrote from what was quoted or added. */
final class MailBody {
    private static final Pattern SPACE = Pattern.compile("[\\p{Z}\\p{Cc}\\uFEFF\\u200B]+");

    /** A script's mail may hold what was meant for a terminal. */
    private static final Pattern COLOUR_CODE = Pattern.compile("\u001B\\[[0-9;]*+m");

    /** A line with which a signature, or Outlook's copy of an earlier mail, begins. */
    private static final Pattern END =
            Pattern.compile("(?i)--|-{2,} ?Original Message ?-{2,}|Sent from my \\w+( \\w+){0,2}");

    private static final Pattern RULE = Pattern.compile("_{5,}");

    /** The end of a mail program's line before a quote. */
    private static final Pattern ATTRIBUTION =
            Pattern.compile("(?i)(wrote|writes) ?:$|(schrieb|écrit|escribió).{0,200}:$");

    private static final int LONGEST_ATTRIBUTION = 300;

    /** Far more than {@code --max-parts} lets through. It bounds the memory that a mail takes. */
    private static final int MAX_KEPT_LINES = 100_000;

    private MailBody() {}

    static String oneLine(String text) {
        String uncoloured = COLOUR_CODE.matcher(text).replaceAll("");
        return SPACE.matcher(uncoloured).replaceAll(" ").strip();
    }

    /** The lines before any signature, without quoted and empty ones. */
    static String ownWords(String body) {
        Iterator<String> lines = body.lines()
                .map(MailBody::oneLine)
                .filter(line -> !line.isEmpty())
                .iterator();
        List<String> kept = new ArrayList<>();
        String next = nextOrEmpty(lines);
        while (!next.isEmpty() && kept.size() < MAX_KEPT_LINES) {
            String line = next;
            next = nextOrEmpty(lines);
            if (endsAt(line, next, !kept.isEmpty())) {
                break;
            }
            if (line.startsWith(">")) {
                dropAttribution(kept);
            } else if (!RULE.matcher(line).matches()) {
                kept.add(line);
            }
        }
        return String.join("\n", kept);
    }

    private static String nextOrEmpty(Iterator<String> lines) {
        return lines.hasNext() ? lines.next() : "";
    }

    /** An alarm may itself begin with lines such as From and Sent, so those end only a mail that has said something. */
    private static boolean endsAt(String line, String next, boolean hasWords) {
        boolean quotesHeaders = line.startsWith("From: ") && next.startsWith("Sent: ");
        return END.matcher(line).matches() || (quotesHeaders && hasWords);
    }

    /** A long attribution is wrapped, and then its first line starts with "On". */
    private static void dropAttribution(List<String> kept) {
        if (!ATTRIBUTION.matcher(lastIfShort(kept)).find()) {
            return;
        }
        String last = kept.remove(kept.size() - 1);
        if (!last.startsWith("On ") && lastIfShort(kept).matches("On .*\\d{4}.*")) {
            kept.remove(kept.size() - 1);
        }
    }

    /** Empty if there is no line, or it is too long for an attribution. */
    private static String lastIfShort(List<String> lines) {
        String last = lines.isEmpty() ? "" : lines.get(lines.size() - 1);
        return last.length() > LONGEST_ATTRIBUTION ? "" : last;
    }

    /** In the format of RFC 3676, a line that ends in a space goes on in the next. */
    static String joinFlowedLines(String body) {
        var joined = new StringBuilder();
        body.lines().forEach(line -> {
            boolean goesOn = line.endsWith(" ") && !line.startsWith(">") && !line.equals("-- ");
            joined.append(line).append(goesOn ? "" : "\n");
        });
        return joined.toString();
    }
}

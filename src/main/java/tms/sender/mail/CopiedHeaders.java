package tms.sender.mail;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The lines "From:", "Sent:" and so on that a mail program writes above a mail which it forwards or answers. */
final class CopiedHeaders {
    private static final String FROM = "from|von|de";
    private static final String SENT = "sent|gesendet|envoyé|enviado|enviado el";
    private static final String SUBJECT = "subject|betreff|objet|asunto";
    private static final String OTHER_NAMES = "date|datum|fecha|to|an|à|pour|para|cc|reply-to|importance|organization"
            + "|return-path|delivered-to|message-id|in-reply-to|references|mime-version|(?:x|content)-[\\w-]{1,60}";

    /** Stars around the name are left of bold type. */
    private static final Pattern HEADER =
            Pattern.compile("(?iu)\\*?(" + String.join("|", FROM, SENT, SUBJECT, OTHER_NAMES) + ") ?:\\*? ?(.*)");

    private static final int MOST_LINES = 100;

    private final boolean isAnnounced;
    private final List<String> lines = new ArrayList<>();
    private final Map<String, String> values = new HashMap<>();

    /** A line such as "Begin forwarded message:" announces them. */
    CopiedHeaders(boolean isAnnounced) {
        this.isAnnounced = isAnnounced;
    }

    static boolean mayBeginWith(String line) {
        Matcher header = HEADER.matcher(line);
        return header.matches() && header.group(1).toLowerCase(Locale.ROOT).matches(FROM);
    }

    /** Returns whether the line belongs to them. A name that comes again belongs to the alarm below. */
    boolean add(String line) {
        if (line.isEmpty() || lines.size() == MOST_LINES) {
            return lines.isEmpty();
        }
        Matcher header = HEADER.matcher(line);
        boolean belongs = header.matches()
                ? values.putIfAbsent(header.group(1).toLowerCase(Locale.ROOT), header.group(2)) == null
                : continuesAddresses(line);
        if (belongs) {
            lines.add(line);
        }
        return belongs;
    }

    private boolean continuesAddresses(String line) {
        return !lines.isEmpty() && lines.get(lines.size() - 1).matches(".*[,;<]") && line.contains("@");
    }

    /** An alarm may itself have a line such as "From: PLC 3". So a mail that quotes no other by its own word needs all of Outlook's. */
    boolean areOfAnotherMail(boolean isReply, boolean isForward) {
        if (isAnnounced || (value(SENT).isPresent() && value(SUBJECT).isPresent())) {
            return true;
        }
        return (isReply || isForward)
                && (values.size() > 1 || value(FROM).orElse("").contains("@"));
    }

    boolean isAnnounced() {
        return isAnnounced;
    }

    private Optional<String> value(String names) {
        return values.keySet().stream()
                .filter(name -> name.matches(names))
                .findFirst()
                .map(values::get);
    }

    String subject() {
        return MailHeaders.withoutForwardMark(value(SUBJECT).orElse(""));
    }

    List<String> lines() {
        return lines;
    }
}

package tms.message;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import tms.protocol.Service;
import tms.strings.BadInputException;
import tms.strings.Choices;
import tms.strings.SafeText;
import tms.strings.Suggestions;

/** A message in JSON Lines, such as a row that an earlier run printed. */
record JsonRow(Header header, PartyReader parties, Row row) {
    /** The keys that shape the message. */
    private static final List<String> SHAPING =
            List.of("text", "message", "subject", "address", "format", "service", "ack_requested");

    private static final Set<String> DONE = Set.of("delivered", "sent", "queued", "held", "folded");
    private static final Set<String> FAILED =
            Set.of("not_sent", "unconfirmed", "unreachable", "rejected", "expired", "cancelled");

    JsonRow(Header header, Row row) {
        this(header, new PartyReader(header, List.of(row)), row);
    }

    JsonRow withCells(Row other) {
        return new JsonRow(header, parties, other);
    }

    /** Whether a key says what is sent, or to whom. */
    static boolean isRead(String key) {
        Column column = Column.withKey(Suggestions.letters(key));
        return SHAPING.contains(key)
                || (column != null && column.namesParty())
                || column == Column.GROUP
                || column == Column.CALL_TYPE;
    }

    /** Refuses a key that looks like a misspelling of one which the row lacks, unless it is one of these fields. */
    void checkKeys(List<String> fields) {
        for (String key : header.headings()) {
            String meant = isRead(key) ? null : Suggestions.closest(key, SHAPING);
            if (meant != null && !has(meant) && fields.stream().noneMatch(key::equalsIgnoreCase)) {
                throw new BadInputException("the key " + SafeText.quote(key) + " is not read; write '" + meant
                        + "' if that is meant, and otherwise remove it");
            }
        }
    }

    private String status() {
        return string("status", "").toLowerCase(Locale.ROOT);
    }

    /** Whether an earlier run has seen to it. */
    boolean isDone() {
        return DONE.contains(status());
    }

    /** Whether an earlier run failed with it. */
    boolean isEarlier() {
        return FAILED.contains(status());
    }

    /** The number of rows in its run, or 0. */
    int total() {
        return (isDone() || isEarlier()) && has("total") ? number("total", Targets.LIMIT) : 0;
    }

    /** A row of an earlier run says all that was asked, so this run's options add nothing to it. */
    Draft draft(Draft options) {
        boolean isEarlier = isEarlier();
        Draft defaults = isEarlier ? Draft.of("", "", Format.MOTOROLA) : options;
        boolean isNumbered = isEarlier && !status().equals("rejected") && has("seq");
        return new Draft(
                string("text", string("message", "")),
                string("subject", defaults.subject()),
                string("address", defaults.address()),
                flag("big_endian", false)
                        ? Format.DMR_STANDARD_BE
                        : Format.parse(string("format", Choices.name(defaults.format()))),
                has("format") || defaults.formatChosen(),
                Choices.named(Service.values(), string("service", Choices.name(defaults.service()))),
                flag("ack_requested", options.ack()),
                isNumbered ? Integer.valueOf(number("seq", 31)) : null,
                isEarlier && has("attempts"));
    }

    private boolean flag(String key, boolean fallback) {
        return has(key) ? Choices.named(new Boolean[] {true, false}, string(key, "")) : fallback;
    }

    private int number(String key, int most) {
        String value = string(key, "");
        if (!Targets.isDigits(value) || value.length() > 9 || Integer.parseInt(value) > most) {
            throw new BadInputException("'" + key + "' is " + SafeText.quote(value) + ", and should be 0 to " + most);
        }
        return Integer.parseInt(value);
    }

    private boolean has(String key) {
        return header.find(key) >= 0;
    }

    private String string(String key, String fallback) {
        int at = header.find(key);
        return at < 0 ? fallback : row.cell(at);
    }
}

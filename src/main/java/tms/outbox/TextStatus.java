package tms.outbox;

import tms.station.Outcome;
import tms.strings.Choices;
import tms.strings.Wording;

/** Where a stored text stands, and what it may become. Only {@link TextTable} writes it. */
public enum TextStatus {
    QUEUED,
    DELIVERED,
    SENT,
    REJECTED,
    UNCONFIRMED,
    NOT_SENT,
    EXPIRED,
    CANCELLED,
    /** A summary stands for it. */
    FOLDED,
    /** A silence keeps it back. */
    HELD;

    /** An unreachable radio is tried again, so that outcome has no status. */
    public static TextStatus of(Outcome.Status outcome) {
        return valueOf(outcome.name());
    }

    static TextStatus parse(String column) {
        return Choices.named(values(), column.replace('_', '-'));
    }

    boolean mayBecome(TextStatus next) {
        return switch (this) {
            case QUEUED -> next != QUEUED;
            // A try that was under way still counts: what a radio has got cannot be taken back.
            case CANCELLED, EXPIRED -> next.isOutcomeOfTry();
            // The control station may refuse a text minutes after it took it.
            case SENT -> next == QUEUED || next == CANCELLED;
            case DELIVERED, REJECTED, UNCONFIRMED, NOT_SENT -> false;
            case FOLDED -> next == CANCELLED || next == EXPIRED || next == HELD;
            case HELD -> next != HELD && next != EXPIRED;
        };
    }

    private boolean isOutcomeOfTry() {
        return this != QUEUED && this != EXPIRED && this != CANCELLED && this != FOLDED && this != HELD;
    }

    public boolean succeeded() {
        return this == DELIVERED || this == SENT;
    }

    /** As it is stored and printed, such as {@code not_sent}. */
    public String key() {
        return Wording.key(this);
    }
}

package tms.locate;

import org.jspecify.annotations.Nullable;
import tms.position.Lrrp;
import tms.position.Position;
import tms.station.Outcome;

/**
 * What became of a request for positions.
 *
 * @param position the radio's report, if it was asked for one and answered
 * @param error why it failed, unless the position says so
 * @param last the outcome of the last request that went to the radio
 */
public record LocateOutcome(
        Status status,
        @Nullable Position position,
        @Nullable String error,
        Outcome last) {
    /** The verdicts. */
    public enum Status {
        LOCATED,
        NO_FIX,
        ACCEPTED,
        REJECTED,
        SILENT,
        UNREACHABLE,
        NOT_SENT;

        public boolean succeeded() {
            return this == LOCATED || this == ACCEPTED;
        }
    }

    static LocateOutcome unanswered(Outcome outcome) {
        Status status = switch (outcome.status()) {
            case UNREACHABLE -> Status.UNREACHABLE;
            case NOT_SENT -> Status.NOT_SENT;
            default -> Status.SILENT;
        };
        return new LocateOutcome(status, null, outcome.error(), outcome);
    }

    static LocateOutcome of(Position position, Outcome outcome) {
        return new LocateOutcome(position.point() == null ? Status.NO_FIX : Status.LOCATED, position, null, outcome);
    }

    static LocateOutcome accepted(Outcome outcome) {
        return new LocateOutcome(Status.ACCEPTED, null, null, outcome);
    }

    static LocateOutcome rejected(int code, Outcome outcome) {
        return new LocateOutcome(Status.REJECTED, null, Lrrp.describeResult(code), outcome);
    }
}

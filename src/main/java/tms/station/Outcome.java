package tms.station;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import tms.protocol.Pdu;

/**
 * What became of a request.
 *
 * @param status the verdict
 * @param seq the sequence number that went out, if one did
 * @param attempts how often it was transmitted
 * @param elapsed the time from the first transmission
 * @param station the control station that it went by, or 0 if there was none or more than one
 * @param error why it failed, where that is known
 * @param localFault whether the cause lies on this machine
 * @param answer what the radio answered, where that says more than the verdict
 */
public record Outcome(
        Status status,
        @Nullable Integer seq,
        int attempts,
        Duration elapsed,
        int station,
        @Nullable String error,
        boolean localFault,
        @Nullable Pdu answer) {
    public static final Outcome NOT_SENT = new Outcome(Status.NOT_SENT, null, 0, Duration.ZERO, 0, null, false);

    /** An outcome with no answer to pass on. */
    public Outcome(
            Status status,
            @Nullable Integer seq,
            int attempts,
            Duration elapsed,
            int station,
            @Nullable String error,
            boolean localFault) {
        this(status, seq, attempts, elapsed, station, error, localFault, null);
    }

    Outcome with(int by, String cause) {
        return new Outcome(status, seq, attempts, elapsed, by, cause, localFault);
    }

    Outcome withAnswer(Pdu pdu) {
        return new Outcome(status, seq, attempts, elapsed, station, error, localFault, pdu);
    }

    /** The verdicts. */
    public enum Status {
        DELIVERED,
        SENT,
        REJECTED,
        UNREACHABLE,
        UNCONFIRMED,
        NOT_SENT;

        public boolean succeeded() {
            return this == DELIVERED || this == SENT;
        }
    }
}

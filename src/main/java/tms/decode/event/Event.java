package tms.decode.event;

import java.time.temporal.Temporal;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tms.air.Content;
import tms.position.Position;
import tms.protocol.IcmpError;
import tms.protocol.MalformedException;
import tms.protocol.Pdu;
import tms.protocol.Quirks;
import tms.protocol.Target;
import tms.protocol.Text;

/**
 * One thing that was said, as {@code decode} and {@code listen} report it.
 *
 * @param origin where or when it was found
 * @param path who said it to whom
 * @param body what was said
 * @param bytes the UDP payload; for a failure, what could be read
 * @param corrected the bit errors that were corrected
 * @param warning a doubt that does not make it a failure
 */
public record Event(
        Origin origin,
        Parties path,
        Body body,
        byte[] bytes,
        int corrected,
        @Nullable String warning) {
    /** A line of the input, or 0, and the time if it is known: an instant, or a log's local time. */
    public record Origin(long line, @Nullable Temporal time) {
        public static final Origin UNKNOWN = new Origin(0, null);
    }

    /** The sender, the receiver and the UDP port, or 0, as far as they are known. */
    public record Parties(@Nullable Target from, @Nullable Target to, int port) {
        public static final Parties UNKNOWN = new Parties(null, null, 0);

        public Parties withPort(int number) {
            return new Parties(from, to, number);
        }
    }

    /** What was said. */
    public sealed interface Body {}

    /** A PDU of one of the known services. */
    public record Payload(Pdu pdu) implements Body {}

    /** A text in a format that has no PDU here: short-data, udt or hytera. */
    public record OtherText(String format, String text) implements Body {}

    /** A radio's report of where it is, or that it has no fix. */
    public record Located(Position position) implements Body {}

    /** A response on the air to confirmed data. */
    public record AirResponse(Content.Response response) implements Body {}

    /** An ICMP error. The parties are those of the datagram that failed. */
    public record Icmp(IcmpError error) implements Body {}

    /** Something that is named and not interpreted. */
    public record Other(String name) implements Body {}

    /** A packet of some other protocol, as named values. */
    public record Foreign(String type, Map<String, Object> values) implements Body {}

    /**
     * Something that failed a check, with the offset of the fault where there is one.
     *
     * @param partialText the words of a text that can still be read, which are never the whole message
     */
    public record Failure(
            String cause,
            @Nullable Integer offset,
            @Nullable String partialText) implements Body {
        public Failure(String cause, @Nullable Integer offset) {
            this(cause, offset, null);
        }

        public static Failure of(MalformedException e) {
            return new Failure(e.getMessage(), e.offset());
        }

        public Failure withPartialText(@Nullable String words) {
            return new Failure(cause, offset, words);
        }
    }

    public Event(Origin origin, Parties path, Body body, byte[] bytes) {
        this(origin, path, body, bytes, 0, null);
    }

    /** The warning for a text whose size is too small for its bytes, and otherwise null. */
    public static @Nullable String sizeWarning(Body body, byte[] payload) {
        boolean isAffected =
                Quirks.lacksHighByte(payload) && body instanceof Payload message && message.pdu() instanceof Text;
        return isAffected ? "its size lacks the high byte; the datagram's length is taken instead" : null;
    }

    public static Event failure(Origin origin, Failure failure, byte[] bytes) {
        return new Event(origin, Parties.UNKNOWN, failure, bytes);
    }

    public Event with(Body other) {
        return new Event(origin, path, other, bytes, corrected, warning);
    }
}

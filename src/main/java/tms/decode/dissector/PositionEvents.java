package tms.decode.dissector;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import tms.air.Content;
import tms.decode.event.Event;
import tms.position.FixDetails;
import tms.position.Lrrp;
import tms.position.NmeaSentence;
import tms.position.Position;
import tms.position.UdtPosition;
import tms.protocol.Fields;
import tms.protocol.MalformedException;
import tms.protocol.Port;

/** Turns the payloads that may hold a position into events, and says which of them are evidence of radio data. */
final class PositionEvents {
    /** A request for one position, or a message that cannot be read. */
    static final Event.Body NO_REPORT = new Event.Other(Port.describe(Lrrp.PORT));

    private static final int LRRP_HEADER = 2;

    private PositionEvents() {}

    static Event.Body lrrp(byte[] payload, Fields fields) {
        Lrrp.Type type = payload.length == 0 ? null : Lrrp.Type.of(payload[0]);
        try {
            Lrrp message = Lrrp.decode(payload, fields);
            Position position = message.position();
            return position == null ? named(message) : new Event.Located(position);
        } catch (MalformedException e) {
            return type != null && type.isReport() ? Event.Failure.of(e) : NO_REPORT;
        }
    }

    private static Event.Body named(Lrrp message) {
        String verdict = message.result() == 0 ? " accepted" : " refused: " + Lrrp.describeResult(message.result());
        return switch (message.type()) {
            case START -> new Event.Other("location start");
            case STOP -> new Event.Other("location stop");
            case START_ANSWER -> new Event.Other("location start" + verdict);
            case STOP_ANSWER -> new Event.Other("location stop" + verdict);
            default -> NO_REPORT;
        };
    }

    /** The length of the LRRP message at a place, if its content is well-formed too; otherwise 0. */
    static int provenLrrpLength(byte[] bytes, int at, int end) {
        if (!startsLikeLrrp(bytes, at, end)) {
            return 0;
        }
        int length = LRRP_HEADER + (bytes[at + 1] & 255);
        if (length > end - at) {
            return 0;
        }
        Lrrp message = Lrrp.decodeOrNull(Arrays.copyOfRange(bytes, at, at + length));
        return message != null && isWellFormed(message) ? length : 0;
    }

    /** A known type, and after the length, a request ID or a time. */
    static boolean startsLikeLrrp(byte[] bytes, int at, int end) {
        if (end - at <= LRRP_HEADER) {
            return false;
        }
        int token = bytes[at + LRRP_HEADER];
        return (token == 0x22 || token == 0x23 || token == 0x34) && Lrrp.Type.of(bytes[at]) != null;
    }

    /** Any eight bytes are a point, so the evidence is an ID of a size that radios use, or a possible time. */
    private static boolean isWellFormed(Lrrp message) {
        int idBytes = message.id().length() / 2;
        boolean usualId = idBytes == 3 || idBytes == 4;
        Position position = message.position();
        if (position == null) {
            return usualId;
        }
        boolean saysSomething = position.point() != null || position.details().equals(FixDetails.NONE);
        return position.warning() == null
                && saysSomething
                && (usualId || position.details().time() != null);
    }

    /** Whether bytes that stand alone are best read as LRRP, however damaged. */
    static boolean resemblesLrrp(byte[] bytes) {
        if (bytes.length <= LRRP_HEADER) {
            return false;
        }
        Lrrp.Type type = Lrrp.Type.of(bytes[0]);
        if (type == null || !type.isReport()) {
            return false;
        }
        Lrrp message = Lrrp.decodeOrNull(bytes);
        boolean hasPoint = message != null && requireNonNull(message.position()).point() != null;
        return hasPoint || startsLikeLrrp(bytes, 0, bytes.length);
    }

    /** Where a checksum around the sentence vouches for it, a wrong one of its own is only a warning. */
    static Event.Body nmea(byte[] payload, boolean vouched, Fields fields) {
        NmeaSentence sentence;
        try {
            sentence = NmeaSentence.decode(payload, fields);
        } catch (MalformedException e) {
            return Event.Failure.of(e);
        }
        if (sentence.checksum() != NmeaSentence.Checksum.WRONG) {
            return new Event.Located(sentence.position());
        }
        if (!vouched) {
            return new Event.Failure("the NMEA sentence's checksum failed", null);
        }
        return new Event.Located(
                sentence.position().warn("its own checksum is wrong; that of its packet vouches for it"));
    }

    static boolean isProvenNmea(byte[] payload) {
        try {
            return NmeaSentence.decode(payload, Fields.NONE).checksum() == NmeaSentence.Checksum.RIGHT;
        } catch (MalformedException e) {
            return false;
        }
    }

    /** Data off the air that is neither an IP packet nor a text. */
    static Event.Body opaque(Content.Opaque opaque, Fields fields) {
        byte[] data = opaque.data();
        try {
            if (opaque.name().equals(Content.Opaque.UDT_POSITION)) {
                return UdtPosition.isEncrypted(data)
                        ? new Event.Other("encrypted data")
                        : new Event.Located(UdtPosition.decode(data));
            }
            int lead = HyteraLocation.AIR_LEAD;
            if (data.length > lead && HyteraLocation.lengthAt(data, lead, data.length) > 0) {
                return HyteraLocation.read(data, HyteraFrame.start(data, lead, data.length), true, fields)
                        .body();
            }
        } catch (MalformedException e) {
            return Event.Failure.of(e);
        }
        return new Event.Other(opaque.name());
    }
}

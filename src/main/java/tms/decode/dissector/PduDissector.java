package tms.decode.dissector;

import org.jspecify.annotations.Nullable;
import tms.decode.event.Event;
import tms.protocol.MalformedException;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Port;
import tms.protocol.UnknownPdu;
import tms.protocol.WireReader;

/** A payload that opens with its size: Motorola's texts and their answers, and registrations. */
final class PduDissector implements Dissector {
    private static final int CR_LF = 0x0D000A00;
    private static final int LONGEST_CONTROL = 64;

    /** Three bytes such as 0, 1, 49 turn up in any list of numbers. */
    private static final int SHORTEST_PROOF = 4;

    private final @Nullable Port port;

    /** With no port, it tells the service by the payload. Only that one probes, for all of them. */
    PduDissector(@Nullable Port port) {
        this.port = port;
    }

    @Override
    public int probe(byte[] bytes, int at, int end) {
        if (port != null || end - at < 3) {
            return 0;
        }
        int length = WireReader.number(bytes, at, 2) + 2;
        return isText(bytes, at, end) || (length <= end - at && isControl(bytes, at)) ? length : 0;
    }

    /** A text's headers with no address, and the line break after them. */
    @Override
    public boolean provesItself(byte[] bytes, int at, int end) {
        return port == null
                && end - at >= 10
                && bytes[at + 6] == '\r'
                && WireReader.number(bytes, at + 6, 4) == CR_LF
                && isText(bytes, at, end);
    }

    /** A right size with an unknown type, or a known type that is cut short. */
    @Override
    public boolean resembles(byte[] bytes, Surroundings surroundings) {
        if (port != null || surroundings != Surroundings.LINE || bytes.length < 3) {
            return false;
        }
        return WireReader.number(bytes, 0, 2) + 2 == bytes.length || isControl(bytes, 0);
    }

    /** A size that a datagram can have, a text's first header, and where there is room, its sequence headers. */
    static boolean isText(byte[] bytes, int at, int end) {
        if (end - at < 4 || (bytes[at] & 255) > 0x10 || (bytes[at + 2] & 0x1F) != 0) {
            return false;
        }
        int headers = at + 4 + (bytes[at + 3] & 255);
        if (headers > at + WireReader.number(bytes, at, 2)) {
            return false;
        }
        if (headers + 2 > end) {
            return bytes[at] == 0 && (bytes[at + 2] & 0xA0) == 0xA0 && (bytes[at + 3] & 255) <= 32;
        }
        // One library does not flag the headers, and then it takes the line break after them to be sure.
        boolean flagged = (bytes[at + 2] & bytes[headers] & 0x80) != 0;
        return (bytes[headers + 1] & 0x1F) == 4
                && (flagged || (headers + 6 <= end && WireReader.number(bytes, headers + 2, 4) == CR_LF));
    }

    /** The first headers that TMS and ARS control PDUs really have, with sizes to match. */
    private static boolean isControl(byte[] bytes, int at) {
        int size = WireReader.number(bytes, at, 2);
        return switch (bytes[at + 2] & 255) {
            case 0x31, 0x74, 0x3F -> size == 1 || size == 2;
            case 0x1F, 0x5F, 0x9F, 0xBF, 0xDF, 0xFF, 0xD0 -> size >= 2 && size <= 24;
            case 0xF0, 0xF5 -> size >= 3 && size + 2 <= LONGEST_CONTROL;
            default -> false;
        };
    }

    @Override
    public void dissect(Frame frame, Dissection out) throws MalformedException {
        read(port == null ? Port.guess(frame.bytes()) : port, frame, out);
    }

    static void read(Port service, Frame frame, Dissection out) throws MalformedException {
        byte[] payload = frame.bytes();
        Pdu pdu = service.decode(payload, out.fields());
        if (pdu instanceof UnknownPdu) {
            out.report(frame, new Event.Other(service + " PDU of unknown type"));
            return;
        }
        var body = new Event.Payload(pdu);
        // Once the input is known to be radio data, there is nothing left to prove.
        boolean isProven = frame.trust() != Trust.UNPROVEN || out.statistics().hasMessages() || proves(pdu, frame);
        out.report(frame.labelledIf(isProven).warn(Event.sizeWarning(body, payload)), body);
    }

    /** Well-formed content is evidence together with a size, a port, or a line break that opens a line of its own. */
    private static boolean proves(Pdu pdu, Frame frame) {
        if (!WellFormed.pdu(pdu, frame.bytes())) {
            return false;
        }
        boolean hasPort = frame.parties().port() != 0;
        boolean isLine = frame.surroundings() == Surroundings.LINE;
        if (!(pdu instanceof PlainText text)) {
            return hasPort || isLine || frame.bytes().length >= SHORTEST_PROOF;
        }
        if (text.order() == PlainText.Order.BIG_ENDIAN) {
            return hasPort && WellFormed.words(text.body());
        }
        return hasPort || isLine || (frame.surroundings() != Surroundings.AMONG_WORDS && WellFormed.words(text.body()));
    }
}

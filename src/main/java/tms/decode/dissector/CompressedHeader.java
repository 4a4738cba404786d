package tms.decode.dissector;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tms.air.Content;
import tms.position.Lrrp;
import tms.position.NmeaSentence;
import tms.protocol.Fields;
import tms.protocol.MalformedException;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Port;
import tms.protocol.UnknownPdu;
import tms.protocol.WireReader;

/**
 * A compressed UDP/IP header that stands bare, with its payload. It has neither a size nor a checksum; its evidence is
 * that both of its port indexes name the same service.
 *
 * @param proven whether the payload is well-formed too
 */
record CompressedHeader(Content.Udp datagram, boolean proven) {
    private static final int SIZE = 5;
    private static final int PORT_SPELT_OUT = 0;
    private static final int LRRP_INDEX = 95;

    /** Returns null if the bytes are no such header and payload. */
    static @Nullable CompressedHeader of(byte[] bytes) {
        if (bytes.length < SIZE + 3 || (bytes[2] & 0xCC) != 0 || (bytes[3] & 0x7F) != (bytes[4] & 0x7F)) {
            return null;
        }
        if ((bytes[4] & 0x7F) == LRRP_INDEX) {
            return ofLrrp(Arrays.copyOfRange(bytes, SIZE, bytes.length));
        }
        if (bytes[4] == PORT_SPELT_OUT) {
            return ofNmea(bytes);
        }
        Port port = switch (bytes[4] & 0x7F) {
            case 1 -> Port.DMR_STANDARD;
            case 97 -> Port.ARS;
            case 98 -> Port.TMS;
            default -> null;
        };
        if (port == null) {
            return null;
        }
        byte[] payload = Arrays.copyOfRange(bytes, SIZE, bytes.length);
        Pdu pdu;
        try {
            pdu = port.decode(payload, Fields.NONE);
        } catch (MalformedException e) {
            return null;
        }
        boolean proven = WellFormed.pdu(pdu, payload);
        if (pdu instanceof UnknownPdu || (pdu instanceof PlainText && !proven)) {
            return null;
        }
        if (pdu instanceof PlainText text && !LayerDetector.hasStandardPrefix(payload)) {
            proven = WellFormed.words(text.body());
        }
        return new CompressedHeader(new Content.Udp(port.number(), port.number(), payload), proven);
    }

    private static @Nullable CompressedHeader ofLrrp(byte[] payload) {
        if (Lrrp.decodeOrNull(payload) == null) {
            return null;
        }
        boolean proven = PositionEvents.provenLrrpLength(payload, 0, payload.length) > 0;
        return new CompressedHeader(new Content.Udp(Lrrp.PORT, Lrrp.PORT, payload), proven);
    }

    /** An AnyTone spells both of its ports out. */
    private static @Nullable CompressedHeader ofNmea(byte[] bytes) {
        int start = SIZE + 4;
        if (NmeaSentence.length(bytes, start, bytes.length) == 0
                || WireReader.number(bytes, SIZE, 2) != NmeaSentence.PORT) {
            return null;
        }
        byte[] payload = Arrays.copyOfRange(bytes, start, bytes.length);
        var datagram = new Content.Udp(NmeaSentence.PORT, WireReader.number(bytes, SIZE + 2, 2), payload);
        return new CompressedHeader(datagram, PositionEvents.isProvenNmea(payload));
    }
}

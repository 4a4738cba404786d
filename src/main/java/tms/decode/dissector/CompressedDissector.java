package tms.decode.dissector;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tms.air.CompressedHeader;
import tms.air.Content;
import tms.position.Lrrp;
import tms.position.NmeaSentence;
import tms.protocol.Fields;
import tms.protocol.MalformedException;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Port;
import tms.protocol.UnknownPdu;

/**
 * A compressed UDP/IP header that stands bare, with its payload. It has neither a size nor a checksum. Its evidence is that
 * both of its ports name the same service, and that the payload is well-formed.
 */
final class CompressedDissector implements Dissector {
    private static final int SHORTEST = 8;

    @Override
    public int probe(byte[] bytes, int at, int end) {
        Content.Udp udp = read(bytes, at, end);
        return udp != null && isProven(udp) ? end - at : 0;
    }

    @Override
    public boolean resembles(byte[] bytes, Surroundings surroundings) {
        Content.Udp udp = read(bytes, 0, bytes.length);
        return udp != null && (surroundings == Surroundings.AMONG_WORDS ? isProven(udp) : decodes(udp));
    }

    @Override
    public boolean hasSize() {
        return false;
    }

    /** Null unless the networks are ones that radios use, and the two port indexes are equal. */
    private static Content.@Nullable Udp read(byte[] bytes, int at, int end) {
        int size = end - at;
        if (size < SHORTEST
                || size > Pdu.MAX_SIZE
                || (bytes[at + 2] & 0xCC) != 0
                || ((bytes[at + 3] ^ bytes[at + 4]) & 0x7F) != 0) {
            return null;
        }
        try {
            return CompressedHeader.decode(Arrays.copyOfRange(bytes, at, end), Fields.NONE);
        } catch (MalformedException e) {
            return null;
        }
    }

    private static boolean decodes(Content.Udp udp) {
        if (udp.sourcePort() == NmeaSentence.PORT) {
            return NmeaSentence.length(udp.payload(), 0, udp.payload().length) > 0;
        }
        if (udp.port() == Lrrp.PORT) {
            return Lrrp.decodeOrNull(udp.payload()) != null;
        }
        Pdu pdu = pdu(udp);
        return pdu instanceof PlainText
                ? WellFormed.pdu(pdu, udp.payload())
                : pdu != null && !(pdu instanceof UnknownPdu);
    }

    private static boolean isProven(Content.Udp udp) {
        byte[] payload = udp.payload();
        if (udp.sourcePort() == NmeaSentence.PORT) {
            return NmeaDissector.hasRightChecksum(payload);
        }
        if (udp.port() == Lrrp.PORT) {
            return LrrpDissector.provenLength(payload, 0, payload.length) > 0;
        }
        Pdu pdu = pdu(udp);
        if (pdu == null || !WellFormed.pdu(pdu, payload)) {
            return false;
        }
        return !(pdu instanceof PlainText text)
                || text.order() == PlainText.Order.LITTLE_ENDIAN
                || WellFormed.words(text.body());
    }

    private static @Nullable Pdu pdu(Content.Udp udp) {
        Port port = Port.of(udp.port());
        try {
            return port == null ? null : port.decode(udp.payload(), Fields.NONE);
        } catch (MalformedException e) {
            return null;
        }
    }

    @Override
    public void dissect(Frame frame, Dissection out) throws MalformedException {
        Content.Udp udp = CompressedHeader.decode(frame.bytes(), out.fields());
        UdpDissector.byPort(frame.inner(udp.payload(), frame.parties().withPort(udp.port())), udp.sourcePort(), out);
    }
}

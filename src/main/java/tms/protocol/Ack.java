package tms.protocol;

import org.jspecify.annotations.Nullable;

/**
 * An acknowledgement.
 *
 * @param seq the text's sequence number; none in the answer to a service availability
 * @param negative whether the receiver refused the text
 */
public record Ack(@Nullable Integer seq, boolean negative) implements Pdu {
    public Ack {
        if (seq != null) {
            Tms.checkSeq(seq);
        }
    }

    @Override
    public byte[] encode() {
        int header = Tms.ACKNOWLEDGEMENT | (negative ? Tms.ACK : 0);
        if (seq == null) {
            return Tms.encode(header, new byte[0]);
        }
        byte[] headers;
        if (seq < 32) {
            headers = new byte[] {seq.byteValue()};
        } else {
            headers = new byte[] {(byte) (Tms.MORE | (seq & 0x1F)), (byte) (seq & 0x60)};
        }
        return Tms.encode(Tms.MORE | header, new byte[0], headers);
    }

    static Ack decode(WireReader in, int header) throws MalformedException {
        Integer seq = (header & Tms.MORE) == 0 ? null : Tms.seq(in, false);
        return new Ack(seq, (header & Tms.ACK) != 0);
    }
}

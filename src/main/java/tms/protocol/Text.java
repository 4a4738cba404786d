package tms.protocol;

import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.nio.ByteOrder;

/**
 * A text in Motorola's format.
 *
 * @param seq the sequence number, 0 to 127; radios use 0 to 31
 * @param ackRequested whether the receiver must acknowledge it
 * @param address the final destination on the way to a server, the first sender on the way from one, or empty
 * @param subject the subject, or empty
 * @param body the text
 */
public record Text(int seq, boolean ackRequested, String address, String subject, String body) implements Pdu {
    public Text {
        Tms.checkSeq(seq);
        if (address.length() > 127) {
            throw new IllegalArgumentException("the address has " + address.length() + " characters; 127 fit");
        }
        if (subject.contains("\r\n")) {
            throw new IllegalArgumentException("a line break would end the subject");
        }
    }

    public Text withSeq(int number) {
        return new Text(number, ackRequested, address, subject, body);
    }

    @Override
    public byte[] encode() {
        byte[] headers = {(byte) (Tms.MORE | (seq & 0x1F)), (byte) ((seq & 0x60) | Tms.UCS2)};
        return Tms.encode(
                Tms.MORE | Tms.RESERVED | (ackRequested ? Tms.ACK : 0),
                address.getBytes(UTF_16LE),
                headers,
                (subject + "\r\n" + body).getBytes(UTF_16LE));
    }

    /** Reads what follows the first header and the address. */
    static Text decode(WireReader in, int header, String address) throws MalformedException {
        boolean ack = (header & Tms.ACK) != 0;
        if ((header & Tms.MORE) == 0 && !Quirks.isUnflaggedEncoding(in, 1)) {
            throw new MalformedException(2, "the text has no sequence number");
        }
        int seq = Tms.seq(in, true);
        String shifted = Quirks.shiftedText(in);
        if (shifted != null) {
            return new Text(seq, ack, address, "", shifted);
        }
        int distance = in.distanceToLineBreak();
        String subject = distance > 0 ? in.text("subject", distance, ByteOrder.LITTLE_ENDIAN) : "";
        if (distance >= 0) {
            in.skip("line break", 4);
            in.label("CR LF; a subject would stand before it");
        }
        return new Text(seq, ack, address, subject, in.text("text", ByteOrder.LITTLE_ENDIAN));
    }
}

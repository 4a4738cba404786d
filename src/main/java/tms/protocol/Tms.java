package tms.protocol;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;

/** The framing of Motorola's Text Messaging Service: size, first header, address, further headers, payload. */
final class Tms {
    static final int MORE = 0x80;
    static final int ACK = 0x40;
    static final int RESERVED = 0x20;
    static final int TEXT = 0x00;
    static final int AVAILABILITY = 0x10;
    static final int ACKNOWLEDGEMENT = 0x1F;
    static final int UCS2 = 0x04;

    private Tms() {}

    static void checkSeq(int seq) {
        if (seq < 0 || seq > 127) {
            throw new IllegalArgumentException("the sequence number " + seq + " is not within 0 to 127");
        }
    }

    static byte[] encode(int header, byte[] address, byte[]... parts) {
        int size = 2 + address.length;
        for (byte[] part : parts) {
            size += part.length;
        }
        if (size > 0xFFFF) {
            throw new IllegalArgumentException("a PDU of " + size + " bytes does not fit its size field");
        }
        var out = ByteBuffer.allocate(2 + size).putShort((short) size);
        out.put((byte) header).put((byte) address.length).put(address);
        for (byte[] part : parts) {
            out.put(part);
        }
        return out.array();
    }

    static Pdu decode(byte[] payload, Fields fields) throws MalformedException {
        var in = new WireReader(payload, fields);
        in.size();
        int header = in.number("first header", 1);
        if (fields.wanted()) {
            in.label(describe(header));
        }
        int type = header & 0x1F;
        String address = address(in);
        return switch (type) {
            case TEXT -> Text.decode(in, header, address);
            case ACKNOWLEDGEMENT -> Ack.decode(in, header);
            case AVAILABILITY -> Availability.decode(in, header);
            default -> new UnknownPdu(payload);
        };
    }

    private static String describe(int header) {
        boolean flagged = (header & ACK) != 0;
        String meaning = switch (header & 0x1F) {
            case TEXT -> flagged ? "text, acknowledgement wanted" : "text, no acknowledgement wanted";
            case ACKNOWLEDGEMENT -> flagged ? "negative acknowledgement" : "acknowledgement";
            case AVAILABILITY -> "service availability";
            default -> "unknown type";
        };
        return (header & MORE) != 0 ? meaning + ", more headers follow" : meaning;
    }

    /** Each product encodes the address as it likes, so one that cannot be UCS-2 is given in hex. */
    private static String address(WireReader in) throws MalformedException {
        int size = in.number("address size", 1);
        in.label("bytes of address: ", size);
        if (size % 2 == 0) {
            return size == 0 ? "" : in.text("address", size, ByteOrder.LITTLE_ENDIAN);
        }
        String hex = HexFormat.of().formatHex(in.bytes("address", size));
        in.label("not UCS-2");
        if (hex.length() > 125) {
            throw in.fault("the address is long and not UCS-2");
        }
        return "0x" + hex;
    }

    /** Reads the further headers of a text or an acknowledgement. */
    static int seq(WireReader in, boolean text) throws MalformedException {
        int header = in.number("sequence header", 1);
        int seq = header & 0x1F;
        in.label("sequence number, low five bits: ", seq);
        if ((header & MORE) != 0 || (text && Quirks.isUnflaggedEncoding(in, 0))) {
            header = in.number(text ? "encoding header" : "sequence header", 1);
            seq |= header & 0x60;
            if (text && (header & 0x1F) != UCS2) {
                throw in.fault("the text's encoding is " + (header & 0x1F) + ", and only 4 (UCS-2) is defined");
            }
            in.label(text ? "UCS-2 little-endian; whole sequence number: " : "whole sequence number: ", seq);
        }
        while ((header & MORE) != 0) {
            header = in.number("further header", 1);
            in.label("unknown, skipped");
        }
        return seq;
    }
}

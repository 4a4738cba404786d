package tms.air;

import java.util.Arrays;
import tms.protocol.Fields;
import tms.protocol.WireReader;

/** A data header: the block that says what the blocks after it are. */
record DataHeader(byte[] bytes) {
    static final int UDT = 0;
    static final int RESPONSE = 1;
    static final int UNCONFIRMED = 2;
    static final int CONFIRMED = 3;
    static final int SHORT_DATA = 13;
    static final int RAW_SHORT_DATA = 14;
    static final int PROPRIETARY = 15;

    static final int SAP_COMPRESSED = 3;
    static final int SAP_IP = 4;
    static final int SAP_PROPRIETARY = 9;

    int format() {
        return bytes[0] & 15;
    }

    int sap() {
        return bytes[1] >> 4 & 15;
    }

    Call call() {
        return new Call(WireReader.number(bytes, 5, 3), WireReader.number(bytes, 2, 3), bytes[0] < 0);
    }

    boolean isKnown() {
        return format() <= CONFIRMED || isShortData();
    }

    boolean isShortData() {
        return format() == SHORT_DATA || format() == RAW_SHORT_DATA;
    }

    /** Whether each block starts with a serial number and a CRC-9. */
    boolean confirmed() {
        return format() == CONFIRMED || (isShortData() && wantsResponse());
    }

    boolean wantsResponse() {
        return (bytes[0] & 0x40) != 0;
    }

    /** Whether only the blocks that the receiver missed follow. */
    boolean isRetry() {
        return format() == CONFIRMED && bytes[8] >= 0;
    }

    int blocks() {
        if (isShortData()) {
            return (bytes[0] & 0x30) | (bytes[1] & 15);
        }
        return format() == UDT ? (bytes[8] & 3) + 1 : bytes[8] & 0x7F;
    }

    /** The padding in whole bytes. */
    int pad() {
        if (isShortData()) {
            return (bytes[9] & 255) / 8;
        }
        if (format() == UNCONFIRMED || format() == CONFIRMED) {
            return (bytes[0] & 0x10) | (bytes[1] & 15);
        }
        return 0;
    }

    int packetNumber() {
        return bytes[9] >> 4 & 7;
    }

    /** 0 for the first, then 1 to 7 over and over. Unconfirmed headers may carry junk here, and count as whole. */
    int fragment() {
        return format() == CONFIRMED ? bytes[9] & 7 : 0;
    }

    boolean isLastFragment() {
        return format() != CONFIRMED || (bytes[9] & 8) != 0;
    }

    void explain(Fields fields, boolean intact) {
        String format = switch (format()) {
            case UDT -> "UDT";
            case RESPONSE -> "response";
            case UNCONFIRMED -> "unconfirmed data";
            case CONFIRMED -> isRetry() ? "confirmed data, selective retry" : "confirmed data";
            case SHORT_DATA -> "defined short data";
            case RAW_SHORT_DATA -> "raw short data";
            default -> "format " + format();
        };
        fields.add(
                "data header",
                part(0, 2),
                format + (call().group() ? ", group" : ", private") + ", SAP " + sap() + ", bytes of padding: "
                        + pad());
        fields.add("destination", part(2, 5), Integer.toString(call().destination()));
        fields.add("source", part(5, 8), Integer.toString(call().source()));
        fields.add(
                "length",
                part(8, 10),
                "blocks that follow: " + blocks()
                        + (format() == CONFIRMED ? "; packet " + packetNumber() + ", fragment " + fragment() : ""));
        fields.add("header CRC", part(10, 12), intact ? "right" : "wrong");
    }

    private byte[] part(int from, int to) {
        return Arrays.copyOfRange(bytes, from, to);
    }
}

package tms.air;

import java.nio.ByteBuffer;
import java.util.Arrays;
import tms.protocol.Fields;

/**
 * A block of confirmed data (ETSI TS 102 361-1, clauses 9.2.2, 9.2.7 and 9.2.15, by its rate). Its own number and CRC let
 * the receiver ask for it again.
 */
record ConfirmedBlock(byte[] bytes) {
    /** The bytes before its data. */
    static final int LEAD = 2;

    private static final BitField SERIAL_NUMBER = new BitField(0, 7);
    private static final BitField CRC_9 = new BitField(7, 9);

    static ConfirmedBlock of(int serial, byte[] data) {
        byte[] bytes = ByteBuffer.allocate(LEAD + data.length).put(LEAD, data).array();
        SERIAL_NUMBER.put(bytes, serial);
        CRC_9.put(bytes, Crc.crc9(bytes));
        return new ConfirmedBlock(bytes);
    }

    /** Some logs leave the number and the CRC out, and the block then has the size of no rate. */
    static boolean isWholeSize(int size) {
        return size % 6 == 0;
    }

    int serial() {
        return SERIAL_NUMBER.of(bytes);
    }

    boolean isIntact() {
        return CRC_9.of(bytes) == Crc.crc9(bytes);
    }

    byte[] data() {
        return Arrays.copyOfRange(bytes, LEAD, bytes.length);
    }

    void explain(Fields fields) {
        fields.add("data block", bytes, "serial " + serial() + ", CRC-9 " + (isIntact() ? "right" : "wrong"));
    }
}

package tms.air;

import java.nio.ByteBuffer;
import tms.protocol.Fields;

/**
 * A maker's own second header (P_HEAD, ETSI TS 102 361-1, clause 9.2.9). It counts as the first of the blocks to follow.
 * Motorola's holds the start of the data; others announce encryption.
 */
record ProprietaryHeader(byte[] bytes) {
    private static final BitField SAP = new BitField(0, 4);
    private static final BitField MANUFACTURER = new BitField(8, 8);

    private static final int MOTOROLA = 0x10;
    private static final int HYTERA = 0x68;
    private static final int SAP_OF_MOTOROLAS_DATA = 1;

    /** Motorola's indexes and IP ID, and the first three bytes of the payload, lie between these. */
    private static final int DATA_START = 3;

    private static final int DATA_END = 10;

    /** It may have travelled as a header or as data, so only its format and its CRC count. */
    static boolean is(Block block) {
        byte[] bytes = block.bytes();
        return DataHeader.FORMAT.of(bytes) == DataHeader.PROPRIETARY
                && Block.of(bytes).kind() == Block.Kind.HEADER;
    }

    /** Whether the data has Motorola's form of a {@link CompressedHeader}. */
    boolean startsData() {
        return MANUFACTURER.of(bytes) == MOTOROLA && SAP.of(bytes) == SAP_OF_MOTOROLAS_DATA;
    }

    boolean announcesEncryption() {
        return MANUFACTURER.of(bytes) == HYTERA || (MANUFACTURER.of(bytes) == MOTOROLA && !startsData());
    }

    /** The data of the blocks, with the part that stands in this header before it. The CRC-32 covers both. */
    byte[] before(byte[] data) {
        if (!startsData()) {
            return data;
        }
        return ByteBuffer.allocate(DATA_END - DATA_START + data.length)
                .put(bytes, DATA_START, DATA_END - DATA_START)
                .put(data)
                .array();
    }

    void explain(Fields fields) {
        fields.add("second header", bytes, "proprietary; CRC right");
    }
}

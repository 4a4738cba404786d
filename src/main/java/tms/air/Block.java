package tms.air;

/**
 * One block of a data transmission.
 *
 * @param kind what it is
 * @param bytes 12 of them for a CSBK or a header. Data has 12, 18 or 24 by its rate, or two fewer where a log has left
 *     out a confirmed block's serial number and CRC.
 * @param corrected the bit errors that were corrected to read it
 */
public record Block(Kind kind, byte[] bytes, int corrected) {
    public static final int SIZE = 12;

    /** The kinds of block. */
    public enum Kind {
        /** A control block, such as a preamble. */
        CSBK,
        HEADER,
        DATA
    }

    public Block {
        if (kind == Kind.DATA ? !isDataSize(bytes.length) : bytes.length != SIZE) {
            throw new IllegalArgumentException("no block has " + bytes.length + " bytes");
        }
    }

    /** A block whose kind only its CRC tells. */
    public static Block of(byte[] bytes) {
        return new Block(bytes.length == SIZE ? kindAt(bytes, 0) : Kind.DATA, bytes, 0);
    }

    /** The kind of the 12 bytes at a place. */
    public static Kind kindAt(byte[] bytes, int at) {
        int mask = Crc.mask(bytes, at);
        if (mask == Crc.HEADER_MASK) {
            return Kind.HEADER;
        }
        if (mask == Crc.CSBK_MASK) {
            return Kind.CSBK;
        }
        return Kind.DATA;
    }

    public static boolean isDataSize(int size) {
        return size >= 10 && size <= 24 && (size % 6 == 0 || size % 6 == 4);
    }

    /** Whether some bytes are a confirmed block with the serial number 0 and a right CRC-9, which are 16 bits of evidence. */
    public static boolean opensConfirmedData(byte[] bytes) {
        var block = new ConfirmedBlock(bytes);
        return isDataSize(bytes.length)
                && ConfirmedBlock.isWholeSize(bytes.length)
                && block.serial() == 0
                && block.isIntact();
    }

    /** Whether a CSBK's or a header's CRC is right. */
    boolean intact() {
        return kindAt(bytes, 0) == kind;
    }
}

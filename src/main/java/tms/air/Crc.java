package tms.air;

import java.nio.ByteBuffer;
import tms.protocol.WireReader;

/** The CRCs of ETSI TS 102 361-1, annex B. Each kind of block has its CRC under a mask of its own (B.3.12). */
final class Crc {
    static final int SIZE_32 = 4;

    static final int CSBK_MASK = 0xA5A5;
    static final int HEADER_MASK = 0xCCCC;

    private static final int[] TABLE_16 = table(0x1021 << 16);
    private static final int[] TABLE_32 = table(0x04C11DB7);

    private Crc() {}

    private static int[] table(int polynomial) {
        int[] table = new int[256];
        for (int i = 0; i < 256; i++) {
            table[i] = i << 24;
            for (int bit = 0; bit < 8; bit++) {
                table[i] = table[i] << 1 ^ (table[i] < 0 ? polynomial : 0);
            }
        }
        return table;
    }

    /** CRC-CCITT (B.3.8). */
    static int crc16(byte[] bytes, int from, int to) {
        int crc = 0;
        for (int i = from; i < to; i++) {
            crc = crc << 8 ^ TABLE_16[crc >>> 24 ^ (bytes[i] & 255)];
        }
        return ~crc >>> 16;
    }

    /** The mask under which the CRC of the 12-byte block at this place is right. It tells the kind of block. */
    static int mask(byte[] bytes, int at) {
        return crc16(bytes, at, at + 10) ^ WireReader.number(bytes, at + 10, 2);
    }

    /** Completes a 12-byte block. */
    static byte[] seal(byte[] block, int mask) {
        return ByteBuffer.wrap(block)
                .putShort(10, (short) (crc16(block, 0, 10) ^ mask))
                .array();
    }

    /** The CRC-32 of a whole transmission (B.3.9), whose last four bytes are its place. It takes each pair of bytes in swapped order. */
    static int crc32(byte[] data) {
        int crc = 0;
        int length = (data.length - SIZE_32) & ~1;
        for (int i = 0; i < length; i++) {
            crc = crc << 8 ^ TABLE_32[crc >>> 24 ^ (data[i ^ 1] & 255)];
        }
        return crc;
    }

    /** It is stored with its lowest byte first. */
    static int stored32(byte[] data) {
        return Integer.reverseBytes(WireReader.number(data, data.length - SIZE_32, SIZE_32));
    }

    static boolean endsWithCrc32(byte[] data) {
        return data.length > SIZE_32 && crc32(data) == stored32(data);
    }

    static byte[] seal32(byte[] data) {
        return ByteBuffer.wrap(data)
                .putInt(data.length - SIZE_32, Integer.reverseBytes(crc32(data)))
                .array();
    }

    /** The CRC-9 of a confirmed block (B.3.10): over the data from byte 2 on, then the 7-bit serial number. */
    static int crc9(byte[] block) {
        int crc = 0;
        for (int i = 2; i <= block.length; i++) {
            int value = block[i % block.length];
            for (int bit = 7; bit >= (i < block.length ? 0 : 1); bit--) {
                crc = (crc << 1 ^ (((crc >> 8 ^ value >> bit) & 1) != 0 ? 0x059 : 0)) & 0x1FF;
            }
        }
        int mask = switch (block.length) {
            case 12 -> 0x0F0;
            case 18 -> 0x1FF;
            default -> 0x10F;
        };
        return crc ^ 0x1FF ^ mask;
    }
}

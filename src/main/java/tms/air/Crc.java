package tms.air;

import java.nio.ByteBuffer;
import tms.protocol.WireReader;

/** The CRCs of ETSI TS 102 361-1. */
final class Crc {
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

    /** The CRC of a whole transmission, which takes each pair of bytes in swapped order. The length is even. */
    static int crc32(byte[] bytes, int length) {
        int crc = 0;
        for (int i = 0; i < length; i++) {
            crc = crc << 8 ^ TABLE_32[crc >>> 24 ^ (bytes[i ^ 1] & 255)];
        }
        return crc;
    }

    /** The CRC of a confirmed block: over the data from byte 2 on, then the 7-bit serial number. */
    static int crc9(byte[] block) {
        int crc = 0;
        for (int i = 2; i <= block.length; i++) {
            int value = block[i % block.length];
            for (int bit = 7; bit >= (i < block.length ? 0 : 1); bit--) {
                crc = (crc << 1 ^ (((crc >> 8 ^ value >> bit) & 1) != 0 ? 0x059 : 0)) & 0x1FF;
            }
        }
        int mask;
        if (block.length == 12) {
            mask = 0x0F0;
        } else if (block.length == 18) {
            mask = 0x1FF;
        } else {
            mask = 0x10F;
        }
        return crc ^ 0x1FF ^ mask;
    }
}

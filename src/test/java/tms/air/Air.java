package tms.air;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import tms.Bytes;

/** Builds the kinds of transmission that {@link Packetizer} does not. */
public final class Air {
    private Air() {}

    /** A header from radio 1234 to radio 77. */
    public static byte[] header(int first, int second, int eighth, int ninth) {
        byte[] bytes = {(byte) first, (byte) second, 0, 0, 77, 0, 4, (byte) 210, (byte) eighth, (byte) ninth, 0, 0};
        return Crc.seal(bytes, Crc.HEADER_MASK);
    }

    public static byte[] sealed(String hex) {
        return Crc.seal(Bytes.of(hex + "0000"), Crc.HEADER_MASK);
    }

    /** A header of defined short data in a character set, then its blocks. */
    public static List<byte[]> shortData(byte[] data, int format, int spareBits) {
        List<byte[]> blocks = transmission(data, 10, 12, false, 0);
        blocks.set(
                0, header(0x0D, 0xA0 | (blocks.size() - 1), format << 2 | 1, 8 * (blocks.get(0)[1] & 15) + spareBits));
        return blocks;
    }

    /** A UDT header, then one block with these nibbles of text. */
    public static List<byte[]> udt(String nibbles, int format) {
        byte[] block = Bytes.of(nibbles + "0".repeat(24 - nibbles.length()));
        ByteBuffer.wrap(block).putShort(10, (short) Crc.crc16(block, 0, 10));
        return List.of(header(0, format, (20 - nibbles.length()) << 3, 0), block);
    }

    /** The header, then the blocks. */
    public static List<byte[]> transmission(byte[] data, int sap, int blockSize, boolean confirmed, int ninth) {
        int room = confirmed ? blockSize - 2 : blockSize;
        int count = (data.length + 4 + room - 1) / room;
        int pad = count * room - 4 - data.length;
        byte[] padded = Crc.seal32(Arrays.copyOf(data, count * room));
        List<byte[]> blocks = new ArrayList<>();
        blocks.add(header((confirmed ? 0x43 : 2) | (pad & 0x10), sap << 4 | (pad & 15), 0x80 | count, ninth));
        for (int serial = 0; serial < count; serial++) {
            byte[] part = Arrays.copyOfRange(padded, serial * room, (serial + 1) * room);
            blocks.add(confirmed ? ConfirmedBlock.of(serial, part).bytes() : part);
        }
        return blocks;
    }
}

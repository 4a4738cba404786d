package tms.air;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.protocol.Fields;
import tms.protocol.MalformedException;
import tms.protocol.WireReader;

/** Checks the CRC of a complete transmission, and takes off its padding and inner headers. */
final class Unpacker {
    private static final int MOTOROLA = 0x1F10;
    private static final int MOTOROLA_LEAD = 7;

    private Unpacker() {}

    static boolean isEncrypted(Assembly<?> assembly) {
        byte[] second = assembly.second;
        return second != null && (second[1] == 0x68 || (second[1] == 0x10 && second[0] != 0x1F));
    }

    private static boolean isMotorola(byte @Nullable [] second) {
        return second != null && WireReader.number(second, 0, 2) == MOTOROLA;
    }

    /** Under Motorola's header, the data starts with that header's indexes, IP ID and first three bytes. */
    static byte[] withLead(Assembly<?> assembly, byte[] data) {
        byte[] second = assembly.second;
        if (second == null || !isMotorola(second)) {
            return data;
        }
        return ByteBuffer.allocate(MOTOROLA_LEAD + data.length)
                .put(second, 3, MOTOROLA_LEAD)
                .put(data)
                .array();
    }

    /** Checks the CRC-32, and returns the user's data. */
    static byte[] verify(Assembly<?> assembly, byte[] blocks, Fields fields) throws MalformedException {
        if (blocks.length == 0) {
            return blocks;
        }
        DataHeader header = assembly.header;
        byte[] data = withLead(assembly, blocks);
        int lead = data.length - blocks.length;
        int end = data.length - 4;
        int stored = Integer.reverseBytes(WireReader.number(data, end, 4));
        int computed = Crc.crc32(data, end & ~1);
        if (fields.wanted()) {
            fields.add("CRC-32", Arrays.copyOfRange(data, end, data.length), stored == computed ? "right" : "wrong");
        }
        if (stored != computed) {
            throw new MalformedException(
                    end - lead,
                    "the CRC-32 failed: the blocks carry " + HexFormat.of().toHexDigits(stored) + " and add up to "
                            + HexFormat.of().toHexDigits(computed));
        }
        if (header.pad() > end) {
            throw new MalformedException(0, "the header counts more padding than there is data");
        }
        return Arrays.copyOf(data, end - header.pad());
    }

    static Content content(Assembly<?> assembly, byte[] data, Fields fields) throws MalformedException {
        DataHeader header = assembly.header;

        if (header.format() == DataHeader.RESPONSE) {
            return response(header, data);
        } else if (header.format() == DataHeader.RAW_SHORT_DATA) {
            return new Content.Opaque("raw short data", data);
        } else if (header.format() == DataHeader.SHORT_DATA) {
            return ShortTexts.shortData(header, data, fields);
        } else if (isMotorola(assembly.second)) {
            return CompressedHeader.decodeMotorola(data, fields);
        }
        return switch (header.sap()) {
            case DataHeader.SAP_IP -> new Content.Ip(data);
            case DataHeader.SAP_COMPRESSED -> CompressedHeader.decode(data, fields);
            case DataHeader.SAP_PROPRIETARY -> new Content.Opaque("proprietary data", data);
            case LoggedPackets.UNKNOWN_SAP -> new Content.Opaque("data of an unknown kind", data);
            default -> new Content.Opaque("data for SAP " + header.sap(), data);
        };
    }

    private static Content response(DataHeader header, byte[] bitmap) {
        int verdict = header.bytes()[9] >> 6 & 3;
        List<Integer> missing = new ArrayList<>();
        for (int serial = 0; serial < Math.min(128, bitmap.length * 8); serial++) {
            if ((bitmap[serial / 8] >> (serial % 8) & 1) == 0) {
                missing.add(serial);
            }
        }
        if (verdict == 3) {
            return new Content.Opaque("a response of unknown class", header.bytes());
        }
        return new Content.Response(Content.Verdict.values()[verdict], missing);
    }
}

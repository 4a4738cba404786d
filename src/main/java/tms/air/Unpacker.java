package tms.air;

import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import tms.protocol.Fields;
import tms.protocol.MalformedException;
import tms.protocol.WireReader;

/** Checks the CRC of a complete transmission, takes off its padding, and reads what its header says that it holds. */
final class Unpacker {
    private static final int UDT_CRC_SIZE = 2;

    /** The UDT format of a position in NMEA's terms. */
    private static final int UDT_LOCATION = 5;

    private Unpacker() {}

    /** What a transmission holds, and a doubt about it. */
    record Unpacked(Content content, @Nullable String warning) {}

    /** Checks the CRC-32, and returns the user's data. */
    static byte[] verify(Assembly<?> assembly, byte[] blocks, Fields fields) throws MalformedException {
        if (blocks.length == 0) {
            return blocks;
        }
        byte[] data = assembly.second == null ? blocks : assembly.second.before(blocks);
        int end = data.length - Crc.SIZE_32;
        int stored = Crc.stored32(data);
        int computed = Crc.crc32(data);
        if (fields.wanted()) {
            fields.add("CRC-32", Arrays.copyOfRange(data, end, data.length), stored == computed ? "right" : "wrong");
        }
        if (stored != computed) {
            throw new MalformedException(
                    blocks.length - Crc.SIZE_32,
                    "the CRC-32 failed: the blocks carry " + HexFormat.of().toHexDigits(stored) + " and add up to "
                            + HexFormat.of().toHexDigits(computed));
        }
        if (assembly.header.padOctets() > end) {
            throw new MalformedException(0, "the header counts more padding than there is data");
        }
        return Arrays.copyOf(data, end - assembly.header.padOctets());
    }

    static Content content(DataHeader header, @Nullable ProprietaryHeader second, byte[] data, Fields fields)
            throws MalformedException {
        if (second != null && second.announcesEncryption()) {
            return encrypted(data);
        }
        return switch (header.format()) {
            case DataHeader.RESPONSE -> response(header, data);
            case DataHeader.RAW_SHORT_DATA -> new Content.Opaque("raw short data", data);
            case DataHeader.DEFINED_SHORT_DATA -> ShortTexts.shortData(header, data, fields);
            default ->
                second != null && second.startsData()
                        ? CompressedHeader.decodeMotorola(data, fields)
                        : bySap(header.sap(), data, fields);
        };
    }

    static Content encrypted(byte[] data) {
        return new Content.Opaque("encrypted data", data);
    }

    private static Content bySap(int sap, byte[] data, Fields fields) throws MalformedException {
        return switch (sap) {
            case DataHeader.SAP_IP -> new Content.Ip(data);
            case DataHeader.SAP_COMPRESSED -> CompressedHeader.decode(data, fields);
            case DataHeader.SAP_PROPRIETARY -> new Content.Opaque("proprietary data", data);
            case DataHeader.SAP_UNKNOWN -> new Content.Opaque("data of an unknown kind", data);
            default -> new Content.Opaque("data for SAP " + sap, data);
        };
    }

    private static Content response(DataHeader header, byte[] flags) {
        Content.Verdict verdict = header.verdict();
        if (verdict == null) {
            return new Content.Opaque("a response of unknown class", header.bytes());
        }
        return new Content.Response(verdict, MissingBlocks.decode(flags));
    }

    /** Unified data transport ends in a CRC-16 with no mask, in place of the CRC-32. */
    static Unpacked udt(DataHeader header, byte[] data, Fields fields) {
        int end = Math.max(0, data.length - UDT_CRC_SIZE);
        int stored = end == 0 ? -1 : WireReader.number(data, end, UDT_CRC_SIZE);
        int computed = Crc.crc16(data, 0, end);
        boolean isLocation = header.udtFormat() == UDT_LOCATION;
        if (isLocation && (stored == computed || Quirks.isUninvertedCrc(stored, computed))) {
            return new Unpacked(new Content.UdtLocation(data), null);
        }
        if (isLocation && Quirks.isConstantCrc(stored)) {
            return new Unpacked(new Content.UdtLocation(data), "it has a TYT's constant in place of a CRC-16");
        }
        if (stored == computed) {
            return new Unpacked(ShortTexts.udt(header, data, 8 * end - header.padBits(), fields), null);
        }
        return new Unpacked(new Content.Opaque("UDT", data), "its CRC-16 is not the expected one");
    }
}

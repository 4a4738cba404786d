package tms.air;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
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
        Header header = assembly.header;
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
        Header header = assembly.header;
        var in = new WireReader(data, fields);
        if (header.format() == Header.RESPONSE) {
            return response(header, data);
        } else if (header.format() == Header.RAW_SHORT_DATA) {
            return new Content.Opaque("raw short data", data);
        } else if (header.format() == Header.SHORT_DATA) {
            return ShortTexts.shortData(header, data, fields);
        } else if (isMotorola(assembly.second)) {
            return motorola(in);
        }
        return switch (header.sap()) {
            case Header.SAP_IP -> new Content.Ip(data);
            case Header.SAP_COMPRESSED -> compressed(in);
            case Header.SAP_PROPRIETARY -> new Content.Opaque("proprietary data", data);
            case LoggedPackets.UNKNOWN_SAP -> new Content.Opaque("data of an unknown kind", data);
            default -> new Content.Opaque("data for SAP " + header.sap(), data);
        };
    }

    private static Content response(Header header, byte[] bitmap) {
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

    static Content.Udp compressed(WireReader in) throws MalformedException {
        in.label("compressed UDP/IP; ID ", in.number("IP ID", 2));
        networks(in);
        int source = in.number("source port index", 1) & 0x7F;
        in.label("", source);
        int destination = in.number("destination port index", 1) & 0x7F;
        in.label("", destination);
        return udp(in, source, destination, Map.of(1, 5016, 95, 4001, 97, 4005, 98, 4007));
    }

    private static Content motorola(WireReader in) throws MalformedException {
        networks(in);
        int indexes = in.number("port indexes", 1);
        in.label("Motorola's header: source and destination");
        in.label("", in.number("IP ID", 2));
        return udp(in, indexes >> 4, indexes & 15, Map.of(1, 4001, 3, 4005, 4, 4007));
    }

    private static void networks(WireReader in) throws MalformedException {
        in.skip("network indexes", 1);
        in.label("source and destination: 0 radio, 1 PC, 2 group");
    }

    private static Content.Udp udp(WireReader in, int source, int destination, Map<Integer, Integer> ports)
            throws MalformedException {
        return new Content.Udp(
                port(in, source, ports), port(in, destination, ports), in.bytes("payload", in.remaining()));
    }

    /** Index 0 means that the port follows in full. */
    private static int port(WireReader in, int index, Map<Integer, Integer> ports) throws MalformedException {
        if (index != 0) {
            return ports.getOrDefault(index, 0);
        }
        int port = in.number("port", 2);
        in.label("", port);
        return port;
    }
}

package tms.air;

import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;
import tms.protocol.Fields;
import tms.protocol.MalformedException;
import tms.protocol.WireReader;

/** Where real radios depart from the standard on the air. The readers of the standard's formats ask here. */
final class Quirks {
    private static final int TYT_UDT_CRC = 0xBE7E;
    private static final int HYTERA_LEAD = 2;
    private static final int HYTERA_LOCATION_SERVICE = 8;
    private static final int HYTERA_END_MARK = 3;

    private Quirks() {}

    /** A TYT ends each position with the same two bytes. */
    static boolean isConstantCrc(int stored) {
        return stored == TYT_UDT_CRC;
    }

    /** Ailunce radios are said not to invert a position's CRC. */
    static boolean isUninvertedCrc(int stored, int computed) {
        return stored == (computed ^ 0xFFFF);
    }

    /** A stock TYT computes every CRC-9 wrongly. If none is right they say nothing, and the CRC-32 must judge alone. */
    static boolean isCrc9Meaningless(int rightBlocks, int wrongBlocks) {
        return wrongBlocks > 0 && rightBlocks == 0;
    }

    /** Hytera-style radios call their short data binary or BCD, and send two lead bytes and UTF-16 LE. */
    static @Nullable String textInBinaryData(byte[] data, Fields fields) throws MalformedException {
        var in = new WireReader(data, fields);
        in.skip("lead bytes", HYTERA_LEAD);
        in.label("not interpreted");
        return data.length % 2 == 0 ? in.text("text", ByteOrder.LITTLE_ENDIAN) : null;
    }

    /** They send a frame of their location protocol in the same way, which could pass for a text. Its length leads to its end mark. */
    static boolean isHyteraLocation(byte[] data) {
        if (data.length < 9 || (data[HYTERA_LEAD] & 0x7F) != HYTERA_LOCATION_SERVICE) {
            return false;
        }
        int endMark = 8 + WireReader.number(data, 5, 2);
        return endMark < data.length && data[endMark] == HYTERA_END_MARK;
    }

    /** The character set to try for short data that is not in the one it names. One radio says UTF-32 and sends UTF-16. */
    static @Nullable String realCharset(String named) {
        return named.startsWith("UTF-32") ? "UTF-16BE" : null;
    }
}

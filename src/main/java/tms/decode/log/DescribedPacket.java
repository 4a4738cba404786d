package tms.decode.log;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import tms.air.Block;
import tms.air.Call;
import tms.air.DataHeader;
import tms.decode.dissector.Dissection;
import tms.decode.event.Event;
import tms.protocol.Ipv4;
import tms.protocol.Target;
import tms.protocol.WireReader;

/**
 * A packet whose header a log gives only in words. Its blocks are collected first, since they have to tell what the
 * words leave out: whether the call is to a talkgroup, and in some logs the SAP and the padding.
 */
final class DescribedPacket {

    private static final int COMPRESSED_SIZE = 5;

    private final Dissection out;
    private final long channel;
    private final Event.Origin origin;
    private final boolean confirmed;
    private final List<byte[]> blocks = new ArrayList<>();
    private int source;
    private int destination;
    private int count;
    private int sap = DataHeader.SAP_UNKNOWN;
    private int pad = -1;
    private int packetNumber;
    private int fragment = DataHeader.LAST_FRAGMENT;

    DescribedPacket(Dissection out, long channel, Event.Origin origin, boolean confirmed) {
        this.out = out;
        this.channel = channel;
        this.origin = origin;
        this.confirmed = confirmed;
    }

    void setParties(int from, int to) {
        source = from & Target.MAX_ID;
        destination = to & Target.MAX_ID;
    }

    void setBlockCount(int announced) {
        count = announced & 0x7F;
    }

    void setSap(int named) {
        sap = named;
    }

    void setPad(int octets) {
        pad = octets & 0x1F;
    }

    void setNumbers(int packet, int fragmentField) {
        packetNumber = packet & 7;
        fragment = fragmentField & 15;
    }

    boolean hasBlockCount() {
        return count > 0;
    }

    /** Returns whether it was the last block. */
    boolean add(byte[] block) {
        blocks.add(block);
        return blocks.size() >= count;
    }

    /** Hands the header and the blocks to the decoder, which reports them if they are too few. */
    void end() {
        byte[] data = data();
        if (sap == DataHeader.SAP_UNKNOWN) {
            sap = sapOf(data);
        }
        int padding = pad < 0 ? padOf(data) : pad;
        var call = new Call(source, destination, isToGroup(data));
        DataHeader header = confirmed
                ? DataHeader.confirmed(call, sap, padding, count, !isSelectiveRetry(), packetNumber, fragment)
                : DataHeader.unconfirmed(call, sap, padding, count);
        out.air().logged(header.bytes(), Block.Kind.HEADER, channel, origin);
        for (byte[] block : blocks) {
            out.air().logged(block, Block.Kind.DATA, channel, origin);
        }
    }

    private boolean isNumbered(byte[] block) {
        return confirmed && block.length % 6 == 0;
    }

    /** A whole packet's blocks count from 0. One may be damaged, so most must differ. */
    private boolean isSelectiveRetry() {
        int misplaced = 0;
        for (int i = 0; i < blocks.size(); i++) {
            if (isNumbered(blocks.get(i)) && (blocks.get(i)[0] & 255) >> 1 != i) {
                misplaced++;
            }
        }
        return blocks.size() == count && 2 * misplaced > count;
    }

    private byte[] data() {
        var data = new ByteArrayOutputStream();
        for (byte[] block : blocks) {
            int lead = isNumbered(block) ? Math.min(2, block.length) : 0;
            data.write(block, lead, block.length - lead);
        }
        return data.toByteArray();
    }

    static int sapOf(byte[] data) {
        if (Ipv4.hasRightHeader(data, 0, data.length)) {
            return DataHeader.SAP_IP;
        }
        if (data.length > COMPRESSED_SIZE && (data[2] & 0xCC) == 0 && (data[3] & 0x7F) == (data[4] & 0x7F)) {
            return DataHeader.SAP_COMPRESSED;
        }
        return DataHeader.SAP_UNKNOWN;
    }

    /** Every reader passes over zeros at the end, as long as a text without a size keeps whole characters. */
    private int padOf(byte[] data) {
        boolean standardText =
                sap == DataHeader.SAP_COMPRESSED && data.length > COMPRESSED_SIZE && (data[4] & 0x7F) == 1;
        return standardText ? (data.length - COMPRESSED_SIZE) % 2 : 0;
    }

    private boolean isToGroup(byte[] data) {
        if (sap == DataHeader.SAP_IP) {
            return data.length >= 20 && Ipv4.isMulticast(WireReader.number(data, 16, 4));
        }
        return sap == DataHeader.SAP_COMPRESSED && data.length > 2 && (data[2] & 15) == 2;
    }
}

package tms.decode.log;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.air.Block;
import tms.decode.dissector.Dissection;
import tms.decode.event.Event;
import tms.decode.event.InputStatistics;
import tms.decode.line.LogLine;

/**
 * The log of DMRDecode. An entry is a "DMR Data Frame" line, a CACH line with the slot, and a "Slot Type" line. Then a
 * header follows in words, or a block as a line of bits. A confirmed block lacks its serial number and CRC-9.
 */
final class DmrDecodeLog implements LogFormat {
    private static final Pattern PARTIES =
            Pattern.compile("Destination Logical Link ID : (\\d{1,8}) Source Logical Link ID : (\\d{1,8})");
    private static final Pattern BLOCK_COUNT = Pattern.compile("(\\d{1,3}) blocks follow");
    private static final Pattern BITS = Pattern.compile("(?:[01]{8}){10,24}+");

    private final Dissection out;
    private final Map<Long, DescribedPacket> packetsBySlot = new TreeMap<>();
    private Event.Origin entry = Event.Origin.UNKNOWN;
    private long slot = 1;

    /** Control blocks are printed as bits too, and are no part of a packet. */
    private boolean inDataEntry;

    /** An entry's lines have no common mark, so this many are taken as its own. */
    private int linesLeft;

    DmrDecodeLog(Dissection out) {
        this.out = out;
    }

    @Override
    public boolean claims(LogLine line) {
        String text = line.text();
        return text.contains("DMR Data Frame")
                || text.contains("DMR Voice Frame")
                || text.startsWith("CACH : TACT")
                || text.startsWith("Slot Type : Colour Code");
    }

    @Override
    public boolean read(LogLine line) {
        String text = line.text();
        if (claims(line)) {
            readEntryStart(line);
            return true;
        }
        if (linesLeft == 0) {
            return false;
        }
        linesLeft--;
        if (text.equals("Confirmed Data") || text.equals("Unconfirmed Data")) {
            end(slot);
            packetsBySlot.put(slot, new DescribedPacket(out, slot, entry, text.startsWith("Confirmed")));
            return true;
        }
        DescribedPacket packet = packetsBySlot.get(slot);
        Matcher parties = PARTIES.matcher(text);
        Matcher count = BLOCK_COUNT.matcher(text);
        if (BITS.matcher(text).matches()) {
            readBlock(packet, text, line.origin());
        } else if (packet != null && !packet.hasBlockCount() && parties.lookingAt()) {
            packet.setParties(Integer.parseInt(parties.group(2)), Integer.parseInt(parties.group(1)));
        } else if (packet != null && !packet.hasBlockCount() && count.lookingAt()) {
            packet.setBlockCount(Integer.parseInt(count.group(1)));
        }
        return true;
    }

    private void readEntryStart(LogLine line) {
        String text = line.text();
        linesLeft = 6;
        if (text.startsWith("CACH")) {
            slot = text.contains("Ch 2") ? 2 : 1;
        } else if (text.contains(" Frame")) {
            entry = line.origin();
        } else if (!text.contains("Data")) {
            out.passOver(InputStatistics.IDLE);
        }
        inDataEntry = text.startsWith("Slot Type") && text.contains("Rate");
    }

    private void readBlock(@Nullable DescribedPacket packet, String bits, Event.Origin origin) {
        if (!inDataEntry) {
            return;
        }
        byte[] block = new byte[bits.length() / 8];
        for (int i = 0; i < block.length; i++) {
            block[i] = (byte) Integer.parseInt(bits, 8 * i, 8 * i + 8, 2);
        }
        if (packet == null) {
            out.air().logged(block, Block.Kind.DATA, slot, origin);
        } else if (packet.add(block)) {
            end(slot);
        }
    }

    private void end(long channel) {
        DescribedPacket packet = packetsBySlot.remove(channel);
        if (packet != null) {
            packet.end();
        }
    }

    @Override
    public void flush() {}

    @Override
    public void finish() {
        List.copyOf(packetsBySlot.keySet()).forEach(this::end);
    }
}

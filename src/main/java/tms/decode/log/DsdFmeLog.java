package tms.decode.log;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.air.Block;
import tms.air.Reassembler;
import tms.decode.dissector.Dissection;
import tms.decode.dissector.Frame;
import tms.decode.dissector.Piece;
import tms.decode.dissector.Surroundings;
import tms.decode.event.Event;
import tms.decode.event.InputStatistics;
import tms.decode.line.Hex;
import tms.decode.line.LogLine;
import tms.decode.line.Timestamps;

/**
 * The log of DSD-FME or dsd-neo with {@code -Z}. An entry is a "Sync:" line with the slot and the kind of burst, lines
 * of explanation, and the block after "DMR PDU Payload". Before a message's last block, the whole of it is printed
 * again.
 */
final class DsdFmeLog implements LogFormat {
    private static final String PAYLOAD = "DMR PDU Payload";
    private static final String REPRINT = "Multi Block PDU Message";
    private static final Pattern ROW = Pattern.compile("(?:\\[\\p{XDigit}{2}])++");
    private static final List<String> NO_PACKET_DATA = List.of("IDLE", "VLC", "TLC", "PI", "MBC", "USBD");

    private final Dissection out;
    private final ByteArrayOutputStream reprint = new ByteArrayOutputStream();

    private boolean reprinting;

    /** The entry's slot, or 0 if a paste has cut its first line off. */
    private long slot;

    private Block.@Nullable Kind kind;
    private boolean skipping;
    private boolean unplaced;
    private boolean begun;

    /** A first block whose slot only the next entry can tell. */
    private @Nullable Piece slotless;

    private LogLine entry = new LogLine("", false, 0);

    DsdFmeLog(Dissection out) {
        this.out = out;
    }

    @Override
    public boolean claims(LogLine line) {
        String text = line.text();
        return (text.contains("Sync: ") && text.contains("DMR"))
                || text.contains(PAYLOAD)
                || text.contains(REPRINT)
                || isHeaderNote(text)
                || isReprintRow(line);
    }

    private static boolean isReprintRow(LogLine line) {
        return line.indented()
                && line.text().length() == 4 * Block.SIZE
                && ROW.matcher(line.text()).matches();
    }

    private static boolean isHeaderNote(String text) {
        return text.startsWith("Slot ") && text.contains(" Data Header");
    }

    @Override
    public boolean read(LogLine line) {
        String text = line.text();
        if (!reprinting && !begun && isReprintRow(line)) { // the paste starts in the middle of one
            entry = line;
            reprinting = true;
        }
        byte[] row = null;
        if (reprinting) {
            row = Hex.bracketed(text, 0);
        }
        if (text.contains("Sync: ")) {
            begin(line);
        } else if (text.contains(PAYLOAD)) {
            payload(line);
        } else if (text.contains(REPRINT)) {
            slot = slot(text);
            reprinting = true;
        } else if (row != null && row.length > 0 && reprint.size() < Frame.LIMIT) {
            reprint.writeBytes(row);
        } else if (isHeaderNote(text)) {
            slot = slot(text);
            kind = Block.Kind.HEADER;
            skipping = false;
        } else {
            return line.indented(); // some other explanation
        }
        return true;
    }

    private long slot(String text) {
        if (text.contains("Slot 2")) {
            return 2;
        }
        if (text.contains("Slot 1")) {
            return 1;
        }
        return slot;
    }

    private void begin(LogLine line) {
        String text = line.text();
        entry = line;
        slot = text.contains("[slot2]") || text.contains("[SLOT2]") ? 2 : 1;
        int colour = text.indexOf("Color Code");
        String type = text.substring(text.indexOf('|', Math.max(0, colour)) + 1).strip();
        if (type.startsWith("CSBK")) {
            kind = Block.Kind.CSBK;
        } else if (type.startsWith("DATA")) {
            kind = Block.Kind.HEADER;
        } else if (type.startsWith("R1") || type.startsWith("R34") || type.startsWith("UDT")) {
            kind = Block.Kind.DATA;
        } else {
            kind = null;
        }
        skipping = false;
        for (int i = 0; kind == null && i < NO_PACKET_DATA.size(); i++) {
            skipping |= type.startsWith(NO_PACKET_DATA.get(i));
        }
        if (kind == null) {
            out.passOver(type.startsWith("VC") ? InputStatistics.VOICE : InputStatistics.IDLE);
        }
        reprinting = false;
        reprint.reset();
    }

    private void payload(LogLine line) {
        byte[] bytes = Hex.bracketed(line.text(), line.text().indexOf(PAYLOAD) + PAYLOAD.length());
        var origin = new Event.Origin(line.number(), null);
        if (kind != Block.Kind.CSBK) {
            origin = new Event.Origin(line.number(), Timestamps.time(entry.text()));
        }
        if (bytes != null && !skipping) {
            boolean header = kind != Block.Kind.DATA
                    && bytes.length == Block.SIZE
                    && Block.kindAt(bytes, 0) == Block.Kind.HEADER;
            if (unplaced && slot != 0 && kind != Block.Kind.CSBK) {
                out.air().placeHeader(slot);
            }
            unplaced = slot == 0 && (header || unplaced);
            if (slotless != null) {
                out.air().logged(slotless.bytes(), null, slot, slotless.origin());
            }
            boolean headless = !out.air().awaits(slot, bytes.length);
            if (slot == 0 && !header && !begun) {
                slotless = new Piece(bytes, Surroundings.ENCLOSED, origin);
            } else {
                slotless = null;
            }
            begun = true;
            if (slotless == null) {
                out.air().logged(bytes, kind, unplaced && header ? Reassembler.UNPLACED : slot, origin);
            }
            if (headless) { // the paste began after the header, so the copy may be all there is
                out.air().reprinted(reprint.toByteArray(), slot, origin);
            }
        }
        reprinting = false;
        reprint.reset();
        kind = null;
    }

    /** A line that has lost its indent does not end the entry. Rows that no block follows are all there is. */
    @Override
    public void flush() {
        if (!begun && reprint.size() > 0) {
            out.read(new Piece(reprint.toByteArray(), Surroundings.ENCLOSED, entry.origin()));
            reprint.reset();
        }
    }
}

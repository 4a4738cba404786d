package tms.decode.log;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.air.Block;
import tms.air.Reassembler;
import tms.decode.dissector.Dissection;
import tms.decode.dissector.Piece;
import tms.decode.dissector.Surroundings;
import tms.decode.event.Event;
import tms.decode.event.InputStatistics;
import tms.decode.line.Hex;
import tms.decode.line.LogLine;

/** The log of MMDVMHost at debug level: a title that names a block, and then its bytes in rows of 16. */
final class MmdvmHostLog implements LogFormat {
    private static final int ROW_SIZE = 16;
    private static final Pattern PREFIX =
            Pattern.compile("(?:^| )[DMIWEF]: (?:\\d{4}-\\d\\d-\\d\\d )?\\d\\d:\\d\\d:\\d\\d\\.\\d{3} ");
    private static final Pattern ROW =
            Pattern.compile("(\\p{XDigit}{4}): +(\\p{XDigit}{2}(?: \\p{XDigit}{2}){0,15})(?: +\\*.*)?");
    private static final Pattern DATA = Pattern.compile("DMR Slot ([12]), Data (?:1/2|3/4|1/1)");
    private static final Pattern ANNOUNCEMENT = Pattern.compile("DMR Slot ([12]), received \\w++ data header");

    private static final Pattern HEX = Pattern.compile("(?:\\p{XDigit}{2}[ :]?){5}");

    private final Dissection out;
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private Event.Origin origin = Event.Origin.UNKNOWN;
    private Block.@Nullable Kind kind;
    private long channel;

    MmdvmHostLog(Dissection out) {
        this.out = out;
    }

    @Override
    public boolean claims(LogLine line) {
        String text = line.text();
        Matcher prefix = null;
        if (text.contains(": ")) {
            prefix = PREFIX.matcher(text);
        }
        if (prefix != null && prefix.find()) {
            return ROW.matcher(text.substring(prefix.end())).matches()
                    || !HEX.matcher(text.substring(prefix.end())).find()
                    || text.contains("DMR Slot ");
        }
        return text.contains("DMR") && (DATA.matcher(text).find() || isHeaderTitle(text));
    }

    private static boolean isHeaderTitle(String text) {
        return text.contains("DMR, ") && text.endsWith("Data Header");
    }

    @Override
    public boolean read(LogLine line) {
        Matcher prefix = null;
        if (line.text().contains(": ")) {
            prefix = PREFIX.matcher(line.text());
        }
        boolean prefixed = prefix != null && prefix.find();
        String text;
        if (prefix != null && prefixed) {
            text = line.text().substring(prefix.end());
        } else {
            text = line.text();
        }
        Matcher row = null;
        if (prefixed || kind != null) {
            row = ROW.matcher(text);
        }
        if (row != null && row.matches()) {
            row(Integer.parseInt(row.group(1), 16), requireNonNull(Hex.parse(row.group(2))), line);
            return true;
        }
        flush();
        return title(text, prefixed);
    }

    private void row(int offset, byte[] row, LogLine line) {
        if (offset == 0 && bytes.size() > 0) {
            flush();
        }
        if (offset == 0) {
            origin = line.origin();
        }
        if (offset == bytes.size()) {
            bytes.writeBytes(row);
        }
        if (row.length < ROW_SIZE) {
            flush();
        }
    }

    /** A header's title names no slot, but the line that announces it afterwards does. */
    private boolean title(String text, boolean prefixed) {
        Matcher data = null;
        if (text.contains("DMR Slot ")) {
            data = DATA.matcher(text);
        }
        Matcher announcement = null;
        if (data != null) {
            announcement = ANNOUNCEMENT.matcher(text);
        }
        if (data != null && data.find()) {
            kind = Block.Kind.DATA;
            channel = Long.parseLong(data.group(1));
        } else if (announcement != null && announcement.find()) {
            out.air().placeHeader(Long.parseLong(announcement.group(1)));
        } else if (isHeaderTitle(text)) {
            kind = Block.Kind.HEADER;
            channel = Reassembler.UNPLACED;
        } else if (prefixed && text.endsWith("CSBK")) {
            kind = Block.Kind.CSBK;
            channel = 0;
        } else if (prefixed && text.contains("voice header")) {
            out.passOver(InputStatistics.VOICE_CALL);
        } else {
            return prefixed && (text.contains("DMR Slot ") || !HEX.matcher(text).find());
        }
        return true;
    }

    /** Other dumps, such as those of the network's packets, go to the general guess. */
    @Override
    public void flush() {
        if (bytes.size() > 0 && kind != null) {
            out.air().logged(bytes.toByteArray(), kind, channel, origin);
        } else if (bytes.size() > 0) {
            out.read(new Piece(bytes.toByteArray(), Surroundings.ENCLOSED, origin));
        }
        kind = null;
        bytes.reset();
    }
}

package tms.decode.log;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.time.Instant;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.decode.dissector.Dissection;
import tms.decode.dissector.Piece;
import tms.decode.dissector.Surroundings;
import tms.decode.event.Event;
import tms.decode.line.Hex;
import tms.decode.line.LogLine;

/** The output of {@code tshark -Vx}: each frame's fields, which repeat pieces of it, and then its dump. */
final class TsharkLog implements LogFormat {
    private static final Pattern FRAME = Pattern.compile("Frame \\d++: (?:Packet, )?\\d++ bytes on wire.*");
    private static final Pattern EPOCH = Pattern.compile("Epoch (?:Arrival )?Time: (\\d{1,11})\\.(\\d{9}).*");
    private static final Pattern ROW =
            Pattern.compile("(\\p{XDigit}{4}) +(\\p{XDigit}{2}(?: \\p{XDigit}{2}){0,15})(?:  .*)?");

    private final Dissection out;
    private final ByteArrayOutputStream dump = new ByteArrayOutputStream();
    private boolean inFrame;
    private long size;
    private @Nullable Instant time;
    private long firstRow;

    TsharkLog(Dissection out) {
        this.out = out;
    }

    @Override
    public boolean claims(LogLine line) {
        return line.text().startsWith("Frame ") && FRAME.matcher(line.text()).matches();
    }

    @Override
    public boolean read(LogLine line) {
        String text = line.text();
        Matcher row = null;
        if (inFrame) {
            row = ROW.matcher(text);
        }
        Matcher epoch = null;
        if (inFrame && text.startsWith("Epoch")) {
            epoch = EPOCH.matcher(text);
        }
        if (claims(line)) {
            flush();
            inFrame = true;
            time = null;
            size = Long.parseLong(text.replaceAll(".*?(\\d{1,9}) bytes captured.*|.+", "0$1"));
        } else if (row != null && row.matches()) {
            row(Integer.parseInt(row.group(1), 16), requireNonNull(Hex.parse(row.group(2))), line);
        } else if (epoch != null && epoch.matches()) {
            time = Instant.ofEpochSecond(Long.parseLong(epoch.group(1)), Long.parseLong(epoch.group(2)));
        } else {
            return inFrame || ROW.matcher(text).matches(); // what tshark has reassembled is dumped after the frame
        }
        return true;
    }

    private void row(int offset, byte[] row, LogLine line) {
        if (offset == 0) {
            dump.reset();
            firstRow = line.number();
        }
        if (offset == dump.size()) {
            dump.writeBytes(row);
        }
        if (dump.size() == size) {
            flush();
        }
    }

    /** Without {@code -x} the last dump is just the payload. */
    @Override
    public void flush() {
        if (dump.size() > 0) {
            out.read(new Piece(dump.toByteArray(), Surroundings.ENCLOSED, new Event.Origin(firstRow, time)));
        }
        inFrame = false;
        dump.reset();
    }
}

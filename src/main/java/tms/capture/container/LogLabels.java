package tms.capture.container;

import static java.util.Objects.requireNonNullElse;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tms.air.Block;
import tms.air.Reassembler;
import tms.capture.layer.Frame;
import tms.capture.layer.Layers;

/** Reads what MMDVMHost and DSD-FME say on the line before a block: its slot and its kind. */
final class LogLabels {
    private static final Pattern SLOT = Pattern.compile("\\[slot ?([12])]|DMR Slot ([12])", Pattern.CASE_INSENSITIVE);
    private static final Pattern DATA = Pattern.compile("Data (1/2|3/4|1/1)|\\| (R12|R34|R1_)");
    private static final Pattern HEADER = Pattern.compile("Data Header|\\| DATA\\b");
    private static final Pattern ANNOUNCEMENT = Pattern.compile("received \\w++ data header");

    private final Layers layers;
    private Frame.Label label = Frame.Label.NONE;

    LogLabels(Layers layers) {
        this.layers = layers;
    }

    void read(String line) {
        if (!line.contains("DMR") && !line.contains("CSBK") && !line.contains("lot") && !line.contains("Data ")) {
            return;
        }
        Matcher slot = SLOT.matcher(line);
        long channel = slot.find() ? Long.parseLong(requireNonNullElse(slot.group(1), slot.group(2))) : 0;
        Block.Kind kind = null;
        if (channel > 0 && ANNOUNCEMENT.matcher(line).find()) {
            layers.placeHeader(channel);
        } else if (DATA.matcher(line).find()) {
            kind = Block.Kind.DATA;
        } else if (HEADER.matcher(line).find()) {
            kind = Block.Kind.HEADER;
            channel = channel > 0 ? channel : Reassembler.UNPLACED; // MMDVMHost names no slot here
        } else if (line.contains("CSBK")) {
            kind = Block.Kind.CSBK;
        }
        if (channel != 0 || kind != null) {
            label = new Frame.Label(channel, kind);
        }
    }

    Frame.Label peek() {
        return label;
    }

    /** A label serves one frame. */
    Frame.Label take() {
        Frame.Label taken = label;
        label = Frame.Label.NONE;
        return taken;
    }
}

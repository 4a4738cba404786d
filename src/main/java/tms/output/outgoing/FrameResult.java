package tms.output.outgoing;

import java.util.HexFormat;
import tms.output.JsonLine;
import tms.output.Palette;
import tms.output.Result;

/** One frame of {@code encode}. */
public record FrameResult(String layer, byte[] bytes) implements Result {
    @Override
    public void write(JsonLine row) {
        row.put("layer", layer).put("hex", bytes);
    }

    @Override
    public String plain(Palette palette) {
        return HexFormat.of().formatHex(bytes);
    }

    @Override
    public byte[] payload() {
        return bytes;
    }
}

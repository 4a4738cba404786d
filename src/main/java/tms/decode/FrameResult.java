package tms.decode;

import java.util.HexFormat;
import tms.terminal.JsonLine;
import tms.terminal.Palette;
import tms.terminal.Result;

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

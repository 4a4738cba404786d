package tms.cli.output;

import java.util.HexFormat;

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

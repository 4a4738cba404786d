package tms.cli.output;

import java.util.HexFormat;
import java.util.StringJoiner;
import tms.text.Safe;
import tms.text.Words;

/** One field of a frame, for {@code decode --explain}. */
public record FieldResult(String name, byte[] bytes, String meaning) implements Result {
    private static final int BYTES_A_LINE = 12;
    private static final int NAME_WIDTH = 20;

    @Override
    public void write(JsonLine row) {
        row.put("type", "field").put("name", name).put("hex", bytes).putText("meaning", meaning);
    }

    @Override
    public String plain(Palette palette) {
        var lines = new StringJoiner("\n");
        for (int at = 0; at == 0 || at < bytes.length; at += BYTES_A_LINE) {
            String hex = HexFormat.ofDelimiter(" ").formatHex(bytes, at, Math.min(bytes.length, at + BYTES_A_LINE));
            String line = "  " + Words.pad(at == 0 ? name : "", NAME_WIDTH) + " " + Words.pad(hex, 3 * BYTES_A_LINE);
            lines.add((at == 0 ? line + " " + Safe.line(meaning) : line).stripTrailing());
        }
        return lines.toString();
    }
}

package tms.decode;

import java.util.HexFormat;
import java.util.StringJoiner;
import tms.strings.SafeText;
import tms.strings.Wording;
import tms.terminal.JsonLine;
import tms.terminal.Palette;
import tms.terminal.Result;

/** One field of a frame, for {@code decode --explain}. Its three columns wrap to fit 80. */
public record FieldResult(String name, byte[] bytes, String meaning) implements Result {
    private static final int NAME_WIDTH = 22;
    private static final int BYTES_A_LINE = 8;
    private static final int MEANING_WIDTH = 80 - (2 + NAME_WIDTH + 1 + 3 * BYTES_A_LINE + 1);

    @Override
    public void write(JsonLine row) {
        row.put("type", "field").put("name", name).put("hex", bytes).putText("meaning", meaning);
    }

    @Override
    public String plain(Palette palette) {
        var lines = new StringJoiner("\n");
        String words = SafeText.line(meaning);
        for (int at = 0; at == 0 || at < bytes.length || !words.isEmpty(); at += BYTES_A_LINE) {
            String hex = HexFormat.ofDelimiter(" ")
                    .formatHex(bytes, Math.min(bytes.length, at), Math.min(bytes.length, at + BYTES_A_LINE));
            int end = lineEnd(words);
            lines.add(("  " + Wording.pad(at == 0 ? name : "", NAME_WIDTH) + " " + Wording.pad(hex, 3 * BYTES_A_LINE)
                            + " " + words.substring(0, end))
                    .stripTrailing());
            words = words.substring(end).stripLeading();
        }
        return lines.toString();
    }

    /** Where to break, at a space if there is one. Chinese and the scripts after it take two columns. */
    private static int lineEnd(String words) {
        int end = 0;
        for (int width = 0; end < words.length(); end += Character.charCount(words.codePointAt(end))) {
            width += words.charAt(end) >= 0x2E80 ? 2 : 1;
            if (width > MEANING_WIDTH) {
                return words.lastIndexOf(' ', end) > 0 ? words.lastIndexOf(' ', end) : end;
            }
        }
        return end;
    }
}

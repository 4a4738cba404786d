package tms.decode;

import org.jspecify.annotations.Nullable;
import tms.strings.SafeText;
import tms.terminal.JsonLine;
import tms.terminal.Palette;
import tms.terminal.Result;

/** A result from one of the files in a folder. */
public record FileResult(String file, Result result) implements Result {
    @Override
    public void write(JsonLine row) {
        result.write(row);
        row.put("file", file);
    }

    @Override
    public String plain(Palette palette) {
        return SafeText.line(file) + ":  " + result.plain(palette);
    }

    @Override
    public byte @Nullable [] payload() {
        return result.payload();
    }
}

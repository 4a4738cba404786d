package tms.output.incoming;

import org.jspecify.annotations.Nullable;
import tms.output.JsonLine;
import tms.output.Palette;
import tms.output.Result;
import tms.strings.SafeText;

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

package tms.page;

import org.jspecify.annotations.Nullable;
import tms.strings.SafeText;
import tms.strings.Wording;
import tms.terminal.JsonLine;
import tms.terminal.Palette;
import tms.terminal.Result;

/** What became of a page; with no page, of an enquiry. */
public record PageResult(@Nullable Page page, EncoderClient.Result result) implements Result {
    private String status() {
        if (page != null || result.attempts() == 0) {
            return Wording.key(result.status());
        }
        if (result.status() == EncoderClient.Status.SENT) {
            return "online";
        }
        if (result.status() == EncoderClient.Status.REJECTED) {
            return "rejected";
        }
        return "silent";
    }

    @Override
    public void write(JsonLine row) {
        if (page != null) {
            row.put("target", Integer.toString(page.capcode()))
                    .put("to", page.capcode())
                    .put("text", page.text());
        }
        row.put("status", status())
                .put("attempts", result.attempts())
                .put("elapsed_ms", result.elapsed().toMillis())
                .put("error", result.error());
    }

    @Override
    public String plain(Palette palette) {
        return (page == null ? "encoder" : Integer.toString(page.capcode())) + "  "
                + palette.paint(status(), result.status() == EncoderClient.Status.SENT)
                + (page == null || page.text().isEmpty() ? "" : "  " + page.text())
                + (result.error() == null ? "" : "  (" + SafeText.line(result.error()) + ")");
    }

    @Override
    public byte @Nullable [] payload() {
        if (result.packet().length == 0) {
            return null;
        }
        return result.packet();
    }
}

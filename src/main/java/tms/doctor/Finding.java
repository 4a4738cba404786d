package tms.doctor;

import org.jspecify.annotations.Nullable;
import tms.cli.output.JsonLine;
import tms.cli.output.Palette;
import tms.cli.output.Result;
import tms.text.Safe;
import tms.text.Words;

/** One line of {@code doctor}: a check, what it found, and how to mend it. */
public record Finding(
        String check,
        Verdict verdict,
        String detail,
        @Nullable String fix) implements Result {
    /** Only a failure keeps texts from being sent. */
    public enum Verdict {
        OK,
        WARN,
        FAIL
    }

    public static Finding ok(String check, String detail) {
        return new Finding(check, Verdict.OK, detail, null);
    }

    public static Finding warn(String check, String detail, String fix) {
        return new Finding(check, Verdict.WARN, detail, fix);
    }

    public static Finding fail(String check, String detail, String fix) {
        return new Finding(check, Verdict.FAIL, detail, fix);
    }

    @Override
    public void write(JsonLine row) {
        row.put("check", check)
                .put("status", Words.key(verdict))
                .put("detail", detail)
                .put("fix", fix);
    }

    @Override
    public String plain(Palette palette) {
        return palette.paint(Words.pad(Words.key(verdict), 5), verdict == Verdict.OK) + " " + Words.pad(check, 16)
                + Safe.line(detail + (fix == null ? "" : ". Fix: " + fix));
    }
}

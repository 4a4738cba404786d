package tms.health;

import static java.util.Objects.requireNonNullElse;

import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tms.strings.SafeText;
import tms.strings.Wording;
import tms.system.Trouble;
import tms.terminal.JsonLine;
import tms.terminal.Palette;
import tms.terminal.Result;

/** A line of {@code doctor}, or a problem of {@code status}: a check, what it found, and how to fix it. */
public record Finding(
        String check,
        Verdict verdict,
        String detail,
        @Nullable String fix) implements Result {
    /** Only a failure keeps texts from being sent rightly. */
    public enum Verdict {
        OK,
        WARN,
        FAIL,

        /** It was not tried, or nobody said how it went. */
        SKIP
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

    /** A problem, whose check is the name of its kind. A second line of the message is a better fix than the usual. */
    static Finding problem(Trouble kind, String message) {
        Finding found = of(Wording.key(kind), Verdict.FAIL, message);
        return fail(found.check, found.detail, requireNonNullElse(found.fix, kind.fix()));
    }

    static Finding problem(Trouble kind, String message, String fix) {
        return fail(Wording.key(kind), message, fix);
    }

    static Finding skip(String check, String detail) {
        return new Finding(check, Verdict.SKIP, detail, null);
    }

    /** An error has the cause on one line and the fix on the next. */
    static Finding of(String check, Verdict verdict, @Nullable String error) {
        String[] lines = String.valueOf(error).split("\\.?\n", 2);
        return new Finding(check, verdict, lines[0], lines.length > 1 ? lines[1] : null);
    }

    @Override
    public void write(JsonLine row) {
        row.put("check", check)
                .put("status", Wording.key(verdict))
                .put("detail", detail)
                .put("fix", fix);
    }

    /** A fix of several lines is something to paste, so it is not indented. */
    @Override
    public String plain(Palette palette) {

        boolean ok = verdict == Verdict.OK;
        String word = palette.paint(Wording.pad(Wording.key(verdict), 5), ok);
        String line = word + " " + Wording.pad(check, 16) + SafeText.line(detail);
        if (fix == null) {
            return line;
        }
        String safeFix = fix.lines().map(SafeText::line).collect(Collectors.joining("\n"));
        return line + (ok ? "; " : ". Fix: ") + safeFix;
    }
}

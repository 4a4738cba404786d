package tms.health;

import java.util.stream.Collectors;
import tms.strings.SafeText;
import tms.strings.Wording;
import tms.terminal.JsonLine;
import tms.terminal.Palette;
import tms.terminal.Result;

/** A finding of {@code doctor}. */
public record FindingResult(Finding finding) implements Result {
    @Override
    public void write(JsonLine row) {
        row.put("check", finding.check())
                .put("status", Wording.key(finding.verdict()))
                .put("detail", finding.detail())
                .put("fix", finding.fix());
    }

    /** A fix of several lines is something to paste, so it is not indented. */
    @Override
    public String plain(Palette palette) {
        String fix = finding.fix();
        boolean ok = finding.verdict() == Finding.Verdict.OK;
        String verdict = palette.paint(Wording.pad(Wording.key(finding.verdict()), 5), ok);
        String line = verdict + " " + Wording.pad(finding.check(), 16) + SafeText.line(finding.detail());
        if (fix == null) {
            return line;
        }
        String safeFix = fix.lines().map(SafeText::line).collect(Collectors.joining("\n"));
        return line + (ok ? "; " : ". Fix: ") + safeFix;
    }
}

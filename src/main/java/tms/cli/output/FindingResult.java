package tms.cli.output;

import java.util.stream.Collectors;
import tms.doctor.Finding;
import tms.text.Safe;
import tms.text.Words;

/** A finding of {@code doctor}. */
public record FindingResult(Finding finding) implements Result {
    @Override
    public void write(JsonLine row) {
        row.put("check", finding.check())
                .put("status", Words.key(finding.verdict()))
                .put("detail", finding.detail())
                .put("fix", finding.fix());
    }

    /** A fix of several lines is something to paste, so it is not indented. */
    @Override
    public String plain(Palette palette) {
        String fix = finding.fix();
        return palette.paint(Words.pad(Words.key(finding.verdict()), 5), finding.verdict() == Finding.Verdict.OK)
                + " " + Words.pad(finding.check(), 16) + Safe.line(finding.detail())
                + (fix == null
                        ? ""
                        : (finding.verdict() == Finding.Verdict.OK ? "; " : ". Fix: ")
                                + fix.lines().map(Safe::line).collect(Collectors.joining("\n")));
    }
}

package tms.health;

import java.io.IOException;
import java.io.Writer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import tms.strings.Wording;
import tms.system.Version;
import tms.terminal.Palette;
import tms.terminal.Printer;
import tms.terminal.Terminal;

/** The end of {@code doctor}'s output, and the file of {@code --report}. */
public final class DoctorReport {
    private DoctorReport() {}

    /** The verdict comes last, with the failures again, since their first lines may have scrolled away. */
    public static void conclude(List<Finding> findings, String ifWell, Printer printer, Terminal terminal) {
        if (printer.form() != Printer.Form.PLAIN) {
            return;
        }
        List<Finding> failures = with(Finding.Verdict.FAIL, findings);
        int warnings = with(Finding.Verdict.WARN, findings).size();
        String verdict = failures.isEmpty() ? ifWell : Wording.count(failures.size(), "failure") + " to fix";
        terminal.write("\nVerdict: " + verdict
                + (warnings == 0 ? "" : "; " + Wording.count(warnings, "warning") + " above") + ".\n");
        failures.forEach(failure -> printer.buffer(new FindingResult(failure)));
    }

    public static List<Finding> with(Finding.Verdict verdict, List<Finding> findings) {
        return findings.stream().filter(finding -> finding.verdict() == verdict).toList();
    }

    /** All but the packets is a comment, so that {@code tms decode} reads the file. It names no host, path or password. */
    public static void write(Writer out, String linkKind, RadioVerdicts verdicts) throws IOException {
        out.write("# tms " + Version.current() + " doctor --radio, "
                + Instant.now().truncatedTo(ChronoUnit.SECONDS) + "\n");
        out.write("# " + System.getProperty("os.name") + ", Java "
                + Runtime.version().feature() + ", link: " + linkKind + "\n#\n");
        for (Finding finding : verdicts.findings()) {
            for (String line :
                    new FindingResult(finding).plain(Palette.NONE).lines().toList()) {
                out.write(("# " + line).strip() + "\n");
            }
        }
        out.write("#\n# The UDP payloads. Positions, registrations and other texts are left out.\n");
        for (String packet : verdicts.packets()) {
            out.write(packet + "\n");
        }
    }
}

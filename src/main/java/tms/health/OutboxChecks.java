package tms.health;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import tms.hook.TaskStore;
import tms.link.LinkConfig;
import tms.outbox.Backlog;
import tms.outbox.Outbox;
import tms.outbox.OutboxAdvice;
import tms.outbox.RadioTable;
import tms.strings.Wording;
import tms.system.MachineClock;
import tms.system.StateFolder;

/** What {@code doctor} says of the texts and hooks that wait. */
final class OutboxChecks {
    private OutboxChecks() {}

    static List<Finding> of(LinkConfig config, StateFolder folder, StateFolder serviceFolder) {
        List<Finding> findings = new ArrayList<>();
        try (var outbox = new Outbox(folder, MachineClock.system())) {
            var advice = new OutboxAdvice(folder, serviceFolder);
            for (Backlog backlog : outbox.backlogs()) {
                findings.add(of(backlog, advice));
            }
            RadioTable.Silence silence = outbox.silence(config);
            if (!silence.radios().isEmpty() || silence.isTotal()) {
                findings.add(Finding.warn(
                        "acknowledgement", silence.describe(), config.adviceOnSilentRadios(silence.isTotal())));
            }
            TaskStore.deferrals(folder, MachineClock.system())
                    .forEach(
                            (reason, count) -> findings.add(
                                    Finding.warn(
                                            "hooks",
                                            "the hook " + reason + " for " + Wording.count(count, "text")
                                                    + ", and later texts of the same radios wait",
                                            "repair the hook or what it needs, and keep the listener running; it tries again for 24 hours")));
        } catch (IOException e) {
            findings.add(Finding.of("outbox", Finding.Verdict.FAIL, e.getMessage()));
        }
        return findings;
    }

    private static Finding of(Backlog backlog, OutboxAdvice advice) {
        String detail = Wording.count(backlog.count(), "text") + " for " + backlog.scope();
        OutboxAdvice.Problem problem = advice.problemOf(backlog.scope(), backlog.answerPort());
        if (problem == null) {
            return Finding.ok("outbox", detail + ", which a running tms delivers");
        }
        return Finding.warn("outbox", detail + ", and " + problem.cause(), problem.fix());
    }
}

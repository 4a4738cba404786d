package tms.health;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import tms.link.LinkConfig;
import tms.outbox.Backlog;
import tms.outbox.Outbox;
import tms.outbox.OutboxAdvice;
import tms.outbox.RadioTable;
import tms.store.Store;
import tms.store.StoreWatch;
import tms.store.Transaction;
import tms.strings.Wording;
import tms.system.MachineClock;
import tms.system.StateFolder;

/** What {@code doctor} says of the texts and hooks that wait. */
final class OutboxChecks {
    private OutboxChecks() {}

    static List<Finding> of(LinkConfig config, StateFolder folder, StateFolder serviceFolder) {
        List<Finding> findings = new ArrayList<>();
        try (var store = new Store(folder, config, MachineClock.system(), StoreWatch.PATIENCE)) {
            store.checkPages();
            store.checkWriting();
            var outbox = new Outbox(store);
            var advice = new OutboxAdvice(folder, serviceFolder);
            for (Backlog backlog : outbox.backlogs()) {
                findings.add(of(backlog, advice));
            }
            RadioTable.Silence silence = outbox.silence();
            if (!silence.radios().isEmpty() || silence.isTotal()) {
                findings.add(Finding.warn(
                        "acknowledgement", silence.describe(), config.adviceOnSilentRadios(silence.isTotal())));
            }
            store.read(Map.<String, Long>of(), OutboxChecks::deferrals)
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

    /** How many hooks wait to be run again, by the reason. A listener gives one up after a day. */
    private static Map<String, Long> deferrals(Transaction tx) throws SQLException {
        Map<String, Long> counts = new TreeMap<>();
        tx.scan(
                "SELECT deferral, count(*) FROM tasks WHERE deferral IS NOT NULL AND received_ms > :now - ? GROUP BY 1",
                row -> {
                    counts.put(row.getString(1), row.getLong(2));
                    return true;
                },
                Duration.ofDays(1));
        return counts;
    }
}

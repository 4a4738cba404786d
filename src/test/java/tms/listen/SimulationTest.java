package tms.listen;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import tms.MemoryFolders;
import tms.outbox.OutboxRig;

/**
 * Runs {@link Simulation} for many seeds. {@code -Dtms.seeds=N} runs N of them, and {@code -Dtms.firstSeed=N} says
 * where to start, as when one that failed is to be run again. After each run it asserts that:
 *
 * <ul>
 *   <li>a text is {@code delivered} or {@code sent} only if it was shown, and each text ends;
 *   <li>an acknowledged text has had its hook, in order and under one ID;
 *   <li>nothing is transmitted after its cancel or its expiry;
 *   <li>texts of one class are shown in order;
 *   <li>nothing shows twice, outside the manual's cases in docs/delivery.md;
 *   <li>each question ends, skips no target, and is closed only by a radio that may close it, with a text that
 *       closes no other;
 *   <li>an answer that is heard in time closes its question;
 *   <li>an alarm that fires is shown, or {@code status} has a problem;
 *   <li>no all-clear goes while its alarm fires, whoever saw the alarm gets it, and a repeat wakes nobody;
 *   <li>a roll call counts nobody who did not answer, and loses no answer;
 *   <li>an alarm behind a list waits for at most two of the list's texts on its station, and for at most six
 *       minutes;
 *   <li>the history has each acknowledged text, once;
 *   <li>the pace stays within {@code --duty}.
 * </ul>
 */
class SimulationTest {
    private static final long FIRST_SEED = Long.getLong("tms.firstSeed", 1);
    private static final long SEEDS = Long.getLong("tms.seeds", 300);

    @Test
    @Timeout(value = 1, unit = TimeUnit.DAYS)
    void thePromisesHoldThroughEveryMishap(@TempDir(factory = MemoryFolders.class) Path folder) throws IOException {
        Path empty = folder.resolve("empty");
        try (var rig = new OutboxRig(empty, 1, 0)) { // making the tables anew would take longer than a run
            rig.outbox.markCancelled(List.of());
        }
        for (long seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
            Path state = Files.createDirectory(folder.resolve("state"));
            Files.copy(empty.resolve("outbox.db"), state.resolve("outbox.db"));
            var simulation = new Simulation(state, seed);
            try (simulation) {
                simulation.run();
                simulation.assertPromises();
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError("seed " + seed + ": " + e + "\n" + simulation.record.trace(), e);
            }
            for (File file : state.toFile().listFiles()) {
                Files.delete(file.toPath());
            }
            Files.delete(state);
        }
    }
}

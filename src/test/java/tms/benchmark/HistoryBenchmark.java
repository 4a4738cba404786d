package tms.benchmark;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import tms.history.History;
import tms.history.HistoryEntry;
import tms.link.sim.SimConfig;
import tms.protocol.Network;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.store.Store;
import tms.system.StateFolder;

/** Times the usual questions to a history of 1,000,000 texts, to and from 1,000 radios over 90 days. */
record HistoryBenchmark(Rig rig) {
    private static final int TEXTS = 1_000_000;
    private static final int BATCH = 50_000;
    private static final Duration SPAN = Duration.ofDays(90);

    void run() throws Exception {
        fill();
        String options = " --json --state history";
        double[] seconds = rig.time(
                21,
                "-Xmx64m",
                "TMS outbox" + options,
                "TMS history --last 20" + options,
                "TMS history --since 1d 500" + options,
                "TMS history --last 20 tg:9" + options);
        Rig.report("history --last 20", seconds[1], "outbox", seconds[0]);
        Rig.report("history, one radio's last day", seconds[2], "outbox", seconds[0]);
        Rig.report("history, a target with no match", seconds[3], "outbox", seconds[0]);
    }

    private void fill() throws IOException {
        Instant start = Instant.now().minus(SPAN);
        try (var store = new Store(new StateFolder(rig.folder.resolve("history")), SimConfig.of(Network.DEFAULT))) {
            for (int first = 0; first < TEXTS; first += BATCH) {
                List<HistoryEntry> entries = IntStream.range(first, first + BATCH)
                        .mapToObj(n -> entry(n, start.plus(SPAN.dividedBy(TEXTS).multipliedBy(n))))
                        .toList();
                new History(store).add(entries, SPAN.multipliedBy(2));
            }
        }
    }

    private static HistoryEntry entry(int n, Instant time) {
        var text = new Text(n % 32, true, "", "", "Pump " + n + " has stopped");
        Target radio = Target.radio(1 + n / 2 % 1000);
        if (n % 2 == 0) {
            return new HistoryEntry.Incoming(time, radio, text, 0, null, 4007, text.encode());
        }
        var delivered = new HistoryEntry.DeliveryState("delivered", text.seq(), 1, Duration.ofSeconds(1), null);
        return new HistoryEntry.Outgoing(time, radio, text, 0, Service.NORMAL, delivered, 0);
    }
}

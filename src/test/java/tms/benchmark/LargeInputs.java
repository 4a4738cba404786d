package tms.benchmark;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import tms.history.History;
import tms.history.HistoryEntry;
import tms.link.sim.SimConfig;
import tms.protocol.Ipv4;
import tms.protocol.Network;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.store.Store;
import tms.system.StateFolder;

/** Makes the large inputs, in the rig's folder. */
record LargeInputs(Rig rig) {
    /** A state folder with 50,000 texts that wait for silent radios, and a history of 200,000 over 90 days. */
    static final String STATE = "large";

    private static final int TEXTS = 200_000;
    private static final int BATCH = 50_000;
    private static final Duration SPAN = Duration.ofDays(90);

    void make() throws Exception {
        var random = new Random(1);
        lines("list.csv", 20_000, n -> n + 1 + ",Pump " + n + " has stopped");
        lines("ids", 1_000_000, n -> Integer.toString(1 + random.nextInt(Target.MAX_ID - 1)));
        lines("addresses", 1_000_000, n -> Ipv4.format(12 << 24 | (1 + random.nextInt(Target.MAX_ID - 1))));
        lines(
                "user.csv",
                250_001,
                n -> n == 0
                        ? "RADIO_ID,CALLSIGN,FIRST_NAME,LAST_NAME,CITY,STATE,COUNTRY"
                        : 1_000_000 + n + ",XX" + n + "A,First,Family" + n + ",Town,Region,Country");
        lines("few.csv", 3, n -> n == 0 ? "Name,ID" : "Gate " + n + "," + n);
        lines("small.eml", 1, n -> "Subject: Pump 3\n\nIt has stopped.");
        lines(
                "large.eml",
                200_000,
                n -> n == 0
                        ? "Subject: Pump 3\nContent-Type: text/html\n"
                        : "<p>Reading " + n + " is <b>too high</b> at the gate</p>");
        lines("long.txt", 1, n -> "The pump has stopped. ".repeat(40));
        fillHistory();
        rig.time(1, "TMS send --queue --cai 127 --port " + rig.port() + " --state " + STATE + " 100001-150000 Muster");
    }

    private void lines(String name, int count, IntFunction<String> line) throws IOException {
        rig.generate(name, count, n -> (line.apply(n) + "\n").getBytes(US_ASCII));
    }

    private void fillHistory() throws IOException {
        Instant start = Instant.now().minus(SPAN);
        try (var store = new Store(new StateFolder(rig.folder.resolve(STATE)), SimConfig.of(Network.DEFAULT))) {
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
            return new HistoryEntry.Incoming(time, radio, null, text, 0, null, 4007, text.encode());
        }
        var delivered = new HistoryEntry.DeliveryState("delivered", text.seq(), 1, Duration.ofSeconds(1), null);
        return new HistoryEntry.Outgoing(time, radio, null, text, 0, Service.NORMAL, delivered, 0);
    }
}

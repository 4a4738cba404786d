package tms.benchmark;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.IntFunction;

/** Times the built launcher against baselines of the same run, on Linux. docs/performance.md says how to run it. */
public final class Benchmark {
    private final Rig rig;

    private Benchmark(Rig rig) {
        this.rig = rig;
    }

    public static void main(String[] args) throws Exception {
        List<String> parts =
                args.length == 0 ? List.of("decoding", "lists", "outbox", "history", "http") : List.of(args);
        try (var rig = new Rig()) {
            var benchmark = new Benchmark(rig);
            benchmark.startUp();
            if (parts.contains("decoding")) {
                new DecodingBenchmark(rig).run();
            }
            if (parts.contains("lists")) {
                benchmark.lists();
            }
            if (parts.contains("outbox")) {
                benchmark.outbox();
                benchmark.queueToAir();
            }
            if (parts.contains("history")) {
                new HistoryBenchmark(rig).run();
            }
            if (parts.contains("http")) {
                new HttpBenchmark(rig).run();
            }
        }
    }

    private void startUp() throws Exception {
        Files.writeString(
                rig.folder.resolve("Empty.java"), "class Empty { public static void main(String[] args) {} }");
        Path bin = Path.of(System.getProperty("java.home"), "bin");
        rig.time(1, "", bin + "/javac Empty.java", "TMS id2ip 1");
        for (int waited = 0; waited < 60 && !hasArchive(); waited++) {
            Thread.sleep(1000);
        }
        String send = "TMS send --json --cai 127 --no-pace --local-port 0 --port " + rig.port() + " 1234 Hello";
        double[] seconds = rig.time(
                41,
                "",
                bin + "/java -cp . Empty",
                "TMS id2ip 1234",
                send,
                "TMS send --queue --json --cai 127 --state one 1 Hi");
        Rig.report("id2ip", seconds[1], "an empty Java program", seconds[0]);
        Rig.report("send --json", seconds[2], "an empty Java program", seconds[0]);
        Rig.report("send --queue --json", seconds[3], "send --json", seconds[2]);
        rig.beforeAck = () -> System.out.println("send, at its acknowledgement      " + Rig.peakMemory(rig.current));
        rig.time(1, "", send);
        idle("an idle listen", "");
    }

    private void idle(String work, String options) throws Exception {
        Process listener = rig.start("", "TMS listen --cai 127 --timeout 30 --local-port " + rig.port() + options);
        Thread.sleep(10_000);
        Duration before = listener.info().totalCpuDuration().orElseThrow();
        Thread.sleep(10_000);
        long used =
                listener.info().totalCpuDuration().orElseThrow().minus(before).toMillis();
        System.out.printf("%-33s %s, %d ms of CPU in 10 s%n", work, Rig.peakMemory(listener), used);
        listener.destroy();
        listener.waitFor();
    }

    private boolean hasArchive() throws Exception {
        return rig.start("", "find . -name lock -exec false {} +").waitFor() == 0;
    }

    private void generateLists() throws IOException {
        IntFunction<byte[]> row = n -> (n + 1 + ",Pump " + n + " has stopped\n").getBytes(US_ASCII);
        rig.generate("small", 10_000, row);
        rig.generate("large", 100_000, row);
    }

    private void lists() throws Exception {
        generateLists();
        double[] seconds = rig.time(
                3, "", "TMS send --sim --no-pace --json --file small", "TMS send --sim --no-pace --json --file large");
        Rig.report("send --sim, a list of 100,000", seconds[1], "a list of 10,000", seconds[0]);
    }

    /** Each text that waits is for a radio of its own, which is silent. */
    private void outbox() throws Exception {
        generateLists();
        String queue = "TMS send --queue --json --cai 127 --state ";
        double[] seconds = rig.time(5, "", "rm -rf few many", queue + "few --file small", queue + "many --file large");
        Rig.report("send --queue, a list of 100,000", seconds[2], "a list of 10,000", seconds[1]);
        idle("listen, with those waiting", " --state many");
    }

    private void queueToAir() throws Exception {
        String options = " --cai 127 --state quick --port " + rig.port();
        Process listener = rig.start("", "TMS listen --cai 127 --state quick --duty 100 --local-port " + rig.port());
        Process sender = rig.start("", "TMS send --queue --lines 1234" + options);
        Thread.sleep(3000);
        rig.timeToAir("from queueing to the air", n -> {
            sender.getOutputStream().write(("text " + n + "\n").getBytes(US_ASCII));
            sender.getOutputStream().flush();
        });
        sender.destroy();
        listener.destroy();
    }
}

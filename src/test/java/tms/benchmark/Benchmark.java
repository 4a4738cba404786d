package tms.benchmark;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import tms.air.Block;
import tms.air.Burst;
import tms.air.Call;
import tms.air.Dmrd;
import tms.air.Packetizer;
import tms.capture.container.Pcap;
import tms.link.Sockets;
import tms.protocol.Ack;
import tms.protocol.Service;
import tms.protocol.Text;
import tms.protocol.UdpPacket;

/** Times the built launcher against baselines of the same run, on Linux. docs/performance.md says how to run it. */
public final class Benchmark {
    private static final String TMS = Path.of("target/bin/tms").toAbsolutePath().toString();
    private static final int RADIO = 0x7F0004D2;

    private final Path folder = Files.createTempDirectory("tms-benchmark");
    private final DatagramSocket radio = new DatagramSocket(Sockets.address(RADIO, 0));
    private volatile Runnable beforeAck = () -> {};
    private volatile Process current;

    private Benchmark() throws IOException {}

    public static void main(String[] args) throws Exception {
        var benchmark = new Benchmark();
        try {
            benchmark.startUp();
            List<String> parts = args.length == 0 ? List.of("decoding", "lists", "outbox") : List.of(args);
            if (parts.contains("decoding")) {
                benchmark.decoding();
            }
            if (parts.contains("lists")) {
                benchmark.lists();
            }
            if (parts.contains("outbox")) {
                benchmark.outbox();
                benchmark.queueToAir();
            }
        } finally {
            benchmark.radio.close();
            new ProcessBuilder("rm", "-rf", benchmark.folder.toString()).start().waitFor();
        }
    }

    private Process start(String heap, String command) throws IOException {
        var builder = new ProcessBuilder(command.replace("TMS", TMS).split(" ")).directory(folder.toFile());
        for (String name : List.of("XDG_CACHE_HOME", "XDG_STATE_HOME", "XDG_CONFIG_HOME")) {
            builder.environment().put(name, folder.toString());
        }
        builder.environment().put("TMS_JAVA_OPTS", heap);
        current = builder.redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        return current;
    }

    /** The median seconds of each command. They take turns, so that a drift in the machine's speed hits all alike. */
    private double[] time(int runs, String heap, String... commands) throws Exception {
        double[][] seconds = new double[commands.length][runs];
        for (int run = 0; run < runs; run++) {
            for (int i = 0; i < commands.length; i++) {
                long began = System.nanoTime();
                if (start(heap, commands[i]).waitFor() != 0) {
                    throw new IllegalStateException("failed: " + commands[i]);
                }
                seconds[i][run] = (System.nanoTime() - began) / 1e9;
            }
        }
        return Stream.of(seconds)
                .mapToDouble(times -> Arrays.stream(times).sorted().toArray()[runs / 2])
                .toArray();
    }

    private static void report(String work, double seconds, String baseline, double baselineSeconds) {
        System.out.printf(
                "%-32s %7.3f s  %5.2f x %s (%.3f s)%n",
                work, seconds, seconds / baselineSeconds, baseline, baselineSeconds);
    }

    private void startUp() throws Exception {
        Files.writeString(folder.resolve("Empty.java"), "class Empty { public static void main(String[] args) {} }");
        Path bin = Path.of(System.getProperty("java.home"), "bin");
        time(1, "", bin + "/javac Empty.java", "TMS id2ip 1");
        for (int waited = 0; waited < 60 && !hasArchive(); waited++) {
            Thread.sleep(1000);
        }
        new Thread(this::acknowledge).start();
        String send =
                "TMS send --json --cai 127 --no-pace --local-port 0 --port " + radio.getLocalPort() + " 1234 Hello";
        double[] seconds = time(
                41,
                "",
                bin + "/java -cp . Empty",
                "TMS id2ip 1234",
                send,
                "TMS send --queue --json --cai 127 --state one 1 Hi");
        report("id2ip", seconds[1], "an empty Java program", seconds[0]);
        report("send --json", seconds[2], "an empty Java program", seconds[0]);
        report("send --queue --json", seconds[3], "send --json", seconds[2]);
        beforeAck = () -> System.out.println("send, at its acknowledgement      " + peakMemory(current));
        time(1, "", send);
        idle("an idle listen", "");
    }

    private void idle(String work, String options) throws Exception {
        Process listener =
                start("", "TMS listen --cai 127 --timeout 30 --local-port " + radio.getLocalPort() + options);
        Thread.sleep(10_000);
        Duration before = listener.info().totalCpuDuration().orElseThrow();
        Thread.sleep(10_000);
        long used =
                listener.info().totalCpuDuration().orElseThrow().minus(before).toMillis();
        System.out.printf("%-33s %s, %d ms of CPU in 10 s%n", work, peakMemory(listener), used);
        listener.destroy();
        listener.waitFor();
    }

    private boolean hasArchive() throws Exception {
        return start("", "find . -name lock -exec false {} +").waitFor() == 0;
    }

    private void acknowledge() {
        try {
            while (true) {
                var packet = new DatagramPacket(new byte[1500], 1500);
                radio.receive(packet);
                beforeAck.run();
                packet.setData(new Ack(packet.getData()[4] & 0x1F, false).encode());
                radio.send(packet);
            }
        } catch (IOException e) {
            // the benchmark has closed the socket
        }
    }

    private static String peakMemory(Process process) {
        try {
            String status = Files.readString(Path.of("/proc/" + process.pid() + "/status"));
            return Long.parseLong(status.replaceAll("(?s).*VmHWM:\\s*(\\d+).*", "$1")) * 1024 / 1_000_000
                    + " MB resident at most";
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static byte[] text(int n) {
        return new Text(n % 32, true, "", "", "Pump " + (1_000_000 + n) + " has stopped at the gate now").encode();
    }

    private static byte[] packet(int n) {
        return new UdpPacket(0x0C000001 + n % 5000, 4007, 0x0C00004D, 4007, text(n)).encode(n, Service.NORMAL);
    }

    private static byte[] line(byte[] bytes) {
        return (HexFormat.of().formatHex(bytes) + "\n").getBytes(US_ASCII);
    }

    /** The lines of one transmission: 2 preambles, a header and 11 blocks. */
    private static byte[] hotspotLines(int n) {
        var call = new Call(1 + n % 5000, 77, false);
        var out = new ByteArrayOutputStream();
        Packetizer.blocks(call, packet(n), 2)
                .forEach(block -> out.writeBytes(
                        line(Dmrd.of(0, call, 1, 2, n, new Burst(1, block)).encode())));
        return out.toByteArray();
    }

    /** The same as DSD-FME logs it, with an idle burst on the other slot after each block. */
    private static byte[] dsdFmeLines(int n) {
        var out = new StringBuilder();
        for (Block block : Packetizer.blocks(new Call(1 + n % 5000, 77, false), packet(n), 2)) {
            out.append("14:05:31 Sync: +DMR  [slot1]  slot2  | Color Code=03 | ")
                    .append(
                            block.kind() == Block.Kind.DATA
                                    ? "R12U"
                                    : block.kind() == Block.Kind.CSBK ? "CSBK" : "DATA")
                    .append("\n DMR PDU Payload ")
                    .append(HexFormat.of()
                            .withPrefix("[")
                            .withSuffix("]")
                            .withUpperCase()
                            .formatHex(block.bytes()))
                    .append("\n14:05:31 Sync: +DMR   slot1  [slot2] | Color Code=03 | IDLE\n");
        }
        return out.toString().getBytes(US_ASCII);
    }

    private static byte[] pcapRecord(int n) {
        byte[] file = Pcap.of(List.of(packet(n)));
        return Arrays.copyOfRange(file, n == 0 ? 0 : 24, file.length);
    }

    private void decoding() throws Exception {
        compare("1,000,000 hex lines", 1_000_000, n -> line(text(n)), "xxd -r -p small");
        compare("250,000 DMRD lines", 250_000 / 14 + 1, Benchmark::hotspotLines, "xxd -r -p small");
        compare("500,000 DSD-FME lines", 500_000 / 42 + 1, Benchmark::dsdFmeLines, "xxd -r -p small");
        compare(
                "a pcap of 200,000 texts",
                200_000,
                Benchmark::pcapRecord,
                "tshark -n -T fields -e ip.src -e udp.payload -r small");
    }

    private void compare(String work, int count, IntFunction<byte[]> item, String baseline) throws Exception {
        generate("small", count, item);
        generate("large", 10 * count, item);
        double[] seconds = time(5, "-Xmx64m", "TMS decode --json small", baseline);
        report("decode " + work, seconds[0], baseline.split(" ")[0], seconds[1]);
        report("  ten times as much", time(1, "-Xmx64m", "TMS decode --json large")[0], "that", seconds[0]);
    }

    private void generateLists() throws IOException {
        IntFunction<byte[]> row = n -> (n + 1 + ",Pump " + n + " has stopped\n").getBytes(US_ASCII);
        generate("small", 10_000, row);
        generate("large", 100_000, row);
    }

    private void lists() throws Exception {
        generateLists();
        double[] seconds = time(
                3, "", "TMS send --sim --no-pace --json --file small", "TMS send --sim --no-pace --json --file large");
        report("send --sim, a list of 100,000", seconds[1], "a list of 10,000", seconds[0]);
    }

    /** Each text that waits is for a radio of its own, which is silent. */
    private void outbox() throws Exception {
        generateLists();
        String queue = "TMS send --queue --json --cai 127 --state ";
        double[] seconds = time(5, "", "rm -rf few many", queue + "few --file small", queue + "many --file large");
        report("send --queue, a list of 100,000", seconds[2], "a list of 10,000", seconds[1]);
        idle("listen, with those waiting", " --state many");
    }

    /** From writing a line to {@code send --queue --lines} until the radio has its datagram. That includes storing it. */
    private void queueToAir() throws Exception {
        var arrived = new Semaphore(0);
        beforeAck = arrived::release;
        String options = " --cai 127 --state quick --port " + radio.getLocalPort();
        Process listener =
                start("", "TMS listen --cai 127 --state quick --duty 100 --local-port " + radio.getLocalPort());
        Process sender = start("", "TMS send --queue --lines 1234" + options);
        Thread.sleep(3000);
        double[] millis = new double[41];
        for (int i = 0; i < millis.length; i++) {
            long began = System.nanoTime();
            sender.getOutputStream().write(("text " + i + "\n").getBytes(US_ASCII));
            sender.getOutputStream().flush();
            arrived.acquire();
            millis[i] = (System.nanoTime() - began) / 1e6;
            Thread.sleep(700); // until the channel is free again
        }
        double first = millis[0];
        Arrays.sort(millis, 1, millis.length);
        System.out.printf(
                "from queueing to the air          %.0f ms, at most %.0f; the first, which makes the outbox, %.0f%n",
                millis[20], millis[40], first);
        sender.destroy();
        listener.destroy();
    }

    private void generate(String name, int count, IntFunction<byte[]> item) throws IOException {
        try (var out = new BufferedOutputStream(Files.newOutputStream(folder.resolve(name)))) {
            for (int n = 0; n < count; n++) {
                out.write(item.apply(n));
            }
        }
    }
}

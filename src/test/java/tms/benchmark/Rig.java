package tms.benchmark;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import tms.link.Sockets;
import tms.protocol.Ack;

/** Runs and times the built launcher in a folder of its own, beside a loopback radio that acknowledges at once. */
final class Rig implements AutoCloseable {
    private static final String TMS = Path.of("target/bin/tms").toAbsolutePath().toString();
    private static final int RADIO = 0x7F0004D2;
    private static final int AIR_SAMPLES = 40;

    final Path folder = Files.createTempDirectory("tms-benchmark");
    private volatile Runnable beforeAck = () -> {};

    private final DatagramSocket radio = new DatagramSocket(Sockets.address(RADIO, 0));

    Rig() throws IOException {
        new Thread(this::acknowledge).start();
    }

    /** The port of radio 1234. */
    int port() {
        return radio.getLocalPort();
    }

    /** Starts a command, whose words are split at spaces. It may end in {@code < FILE}. */
    Process start(String command) throws IOException {
        String[] parts = command.replace("TMS", TMS).split(" < ", 2);
        var builder = new ProcessBuilder(parts[0].split(" ")).directory(folder.toFile());
        for (String name : List.of("XDG_CACHE_HOME", "XDG_STATE_HOME", "XDG_CONFIG_HOME")) {
            builder.environment().put(name, folder.toString());
        }
        if (parts.length > 1) {
            builder.redirectInput(folder.resolve(parts[1]).toFile());
        }
        return builder.redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
    }

    /** The launcher's first run makes its class-data archives in the background. */
    void awaitArchive() throws Exception {
        time(1, "TMS --version");
        do {
            Thread.sleep(1000);
        } while (start("find . -name lock -mmin -2 -exec false {} +").waitFor() != 0);
    }

    /** The median seconds of each command. They take turns, so that a drift in the machine's speed hits all alike. */
    double[] time(int runs, String... commands) throws Exception {
        double[][] seconds = new double[commands.length][runs];
        for (int run = 0; run < runs; run++) {
            for (int i = 0; i < commands.length; i++) {
                long began = System.nanoTime();
                // Exit 1 is an answer too, as from a status that finds no listener.
                boolean failed = start(commands[i]).waitFor() > 1;
                seconds[i][run] = failed ? Double.NaN : (System.nanoTime() - began) / 1e9;
            }
        }
        return Stream.of(seconds).mapToDouble(Rig::median).toArray();
    }

    /** Starts a table in Markdown, as docs/performance.md has it. */
    static void heading(String... names) {
        System.out.println();
        row(names);
        System.out.println("|" + " --- |".repeat(names.length));
    }

    static void row(String... cells) {
        System.out.println("| " + String.join(" | ", cells) + " |");
    }

    static String millis(double seconds) {
        if (Double.isNaN(seconds)) {
            return "FAILED";
        }
        return String.format(Locale.ROOT, seconds < 0.01 ? "%.1f ms" : "%,.0f ms", 1000 * seconds);
    }

    static String ratio(double seconds, double baseline) {
        return String.format(Locale.ROOT, "%.1f", seconds / baseline);
    }

    static double median(double[] values) {
        return Arrays.stream(values).sorted().toArray()[values.length / 2];
    }

    /** Hands over the text with a number, for radio 1234. */
    interface Sender {
        void send(int number) throws IOException;
    }

    /** The median seconds from handing a text over until the radio has its datagram. That includes storing it. */
    double timeToAir(Sender sender) throws Exception {
        var arrivals = new LinkedBlockingQueue<Long>();
        beforeAck = () -> arrivals.add(System.nanoTime());
        double[] seconds = new double[AIR_SAMPLES];
        for (int i = 0; i < seconds.length; i++) {
            long began = System.nanoTime();
            sender.send(i);
            seconds[i] = (requireNonNull(arrivals.poll(30, TimeUnit.SECONDS), "no datagram came") - began) / 1e9;
            Thread.sleep(700); // until the channel is free again
        }
        return median(seconds);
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

    static String peakMemory(Process process) {
        try {
            String status = Files.readString(Path.of("/proc/" + process.pid() + "/status"));
            return Long.parseLong(status.replaceAll("(?s).*VmHWM:\\s*(\\d+).*", "$1")) * 1024 / 1_000_000 + " MB";
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void generate(String name, int count, IntFunction<byte[]> item) throws IOException {
        try (var out = new BufferedOutputStream(Files.newOutputStream(folder.resolve(name)))) {
            for (int n = 0; n < count; n++) {
                out.write(item.apply(n));
            }
        }
    }

    @Override
    public void close() throws IOException {
        radio.close();
        new ProcessBuilder("rm", "-rf", folder.toString()).start().onExit().join();
    }
}

package tms.benchmark;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import tms.link.Sockets;
import tms.protocol.Ack;

/** Runs and times the built launcher in a folder of its own, beside a loopback radio that acknowledges at once. */
final class Rig implements AutoCloseable {
    private static final String TMS = Path.of("target/bin/tms").toAbsolutePath().toString();
    private static final int RADIO = 0x7F0004D2;
    private static final int AIR_SAMPLES = 200;

    final Path folder = Files.createTempDirectory("tms-benchmark");
    volatile Runnable beforeAck = () -> {};
    volatile Process current;

    private final DatagramSocket radio = new DatagramSocket(Sockets.address(RADIO, 0));

    Rig() throws IOException {
        new Thread(this::acknowledge).start();
    }

    /** The port of radio 1234. */
    int port() {
        return radio.getLocalPort();
    }

    Process start(String heap, String command) throws IOException {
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
    double[] time(int runs, String heap, String... commands) throws Exception {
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

    static void report(String work, double seconds, String baseline, double baselineSeconds) {
        System.out.printf(
                "%-32s %7.3f s  %5.2f x %s (%.3f s)%n",
                work, seconds, seconds / baselineSeconds, baseline, baselineSeconds);
    }

    /** Hands over the text with a number, for radio 1234. */
    interface Sender {
        void send(int number) throws IOException;
    }

    /** Reports the time from handing a text over until the radio has its datagram. That includes storing it. */
    void timeToAir(String work, Sender sender) throws Exception {
        var arrivals = new LinkedBlockingQueue<Long>();
        beforeAck = () -> arrivals.add(System.nanoTime());
        double[] millis = new double[1 + AIR_SAMPLES];
        for (int i = 0; i < millis.length; i++) {
            long began = System.nanoTime();
            sender.send(i);
            millis[i] = (arrivals.take() - began) / 1e6;
            Thread.sleep(700); // until the channel is free again
        }
        Arrays.sort(millis, 1, millis.length);
        System.out.printf(
                "%-33s median %.1f ms, 99th percentile %.1f; the very first %.0f%n",
                work, millis[AIR_SAMPLES / 2], millis[AIR_SAMPLES * 99 / 100], millis[0]);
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
            return Long.parseLong(status.replaceAll("(?s).*VmHWM:\\s*(\\d+).*", "$1")) * 1024 / 1_000_000
                    + " MB resident at most";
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

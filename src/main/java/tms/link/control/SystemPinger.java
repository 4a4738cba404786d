package tms.link.control;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.net.NetworkInterface;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Sockets;
import tms.protocol.IcmpError;
import tms.protocol.Ipv4;
import tms.strings.SafeText;
import tms.system.Platform;
import tms.system.Programs;
import tms.system.Threads;

/** Pings by running the system's {@code ping}, which has the privilege. */
final class SystemPinger implements Pinger {
    private static final int MAX_AT_ONCE = 128;
    private static final String CURE =
            "Install ping, or on Linux run: sudo sysctl net.ipv4.ping_group_range='0 2147483647'";
    private static final Pattern UNREACHABLE =
            Pattern.compile("(?i)from (\\d{1,3}(?:\\.\\d{1,3}){3})\\b.*(host|net) unreachable");

    private final String program;
    private final Consumer<Arrival> receiver;
    private final ExecutorService waiters = Threads.pool("tms-ping", MAX_AT_ONCE, Integer.MAX_VALUE);
    private final Set<Process> running = ConcurrentHashMap.newKeySet();

    /** A ping that may not open its socket would make every radio look silent, so it is tried on this machine first. */
    SystemPinger(Consumer<Arrival> receiver) throws IOException {
        this.receiver = receiver;
        String found = Programs.ofSystem("ping");
        if (found == null) {
            throw new IOException(
                    "cannot ping: ICMP sockets are not allowed here, and there is no ping program.\n" + CURE);
        }
        program = found;
        String output = output(start(Sockets.LOOPBACK, Duration.ofSeconds(1), null));
        if (!output.contains("transmitted") && read(output, Sockets.LOOPBACK, 0) == null) {
            throw new IOException("cannot ping: ICMP sockets are not allowed here, and the ping program says "
                    + SafeText.quote(output.strip()) + ".\n" + CURE);
        }
    }

    private Process start(int address, Duration timeout, @Nullable Adapter exit) throws IOException {
        boolean linux = Platform.current() == Platform.LINUX;
        String seconds = Long.toString((Math.max(1, timeout.toMillis()) + 999) / 1000);
        List<String> words =
                new ArrayList<>(List.of(program, "-n", "-c", "1", "-s", "8", linux ? "-W" : "-t", seconds));
        NetworkInterface device = null;
        if (linux && exit != null) {
            device = NetworkInterface.getByIndex(exit.index());
        }
        if (device != null) {
            words.addAll(List.of("-I", device.getName()));
        } else if (linux && exit != null) {
            throw new IOException("its interface has gone");
        }
        words.add(Ipv4.format(address));
        var command = new ProcessBuilder(words).redirectErrorStream(true);
        command.environment().put("LC_ALL", "C");
        return command.start();
    }

    private static String output(Process process) throws IOException {
        try (InputStream in = process.getInputStream()) {
            return new String(in.readAllBytes(), ISO_8859_1);
        }
    }

    @Override
    public void send(int address, int token, Duration timeout, @Nullable Adapter exit) {
        waiters.execute(() -> ping(address, token, timeout, exit));
    }

    private void ping(int address, int token, Duration timeout, @Nullable Adapter exit) {
        try {
            Process process = start(address, timeout, exit);
            running.add(process);
            Arrival result = read(output(process), address, token);
            running.remove(process);
            if (result != null) {
                receiver.accept(result);
            }
        } catch (IOException e) {
            receiver.accept(
                    new Arrival.Refusal(address, 0, new byte[0], 0, "cannot run ping: " + e.getMessage(), false));
        }
    }

    /** The exit status does not tell silence from an error. Only an answer shows a TTL. */
    static @Nullable Arrival read(String output, int address, int token) {
        if (output.toLowerCase(Locale.ROOT).contains("ttl=")) {
            return new Arrival.EchoReply(address, token);
        }
        Matcher error = UNREACHABLE.matcher(output);
        if (error.find()) {
            return IcmpRefusals.ofEcho(
                    address,
                    new IcmpError(3, error.group(2).equalsIgnoreCase("host") ? 1 : 0),
                    LiveHost.isOwn(Ipv4.parse(error.group(1))));
        }
        return output.contains("Source Quench") ? IcmpRefusals.ofEcho(address, IcmpRefusals.NO_ROOM, false) : null;
    }

    @Override
    public String method() {
        return "the system's ping";
    }

    @Override
    public void close() {
        waiters.shutdownNow();
        running.forEach(Process::destroy);
    }
}

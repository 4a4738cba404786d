package tms.link.control;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Link;
import tms.protocol.IcmpError;
import tms.system.Platform;
import tms.system.Programs;
import tms.system.Threads;

/** Pings by running the system's {@code ping}, which has the privilege. */
final class SystemPinger implements Pinger {
    private static final int MOST_AT_ONCE = 128;

    private final Consumer<Arrival> receiver;
    private final Semaphore slots = new Semaphore(MOST_AT_ONCE);
    private final Set<Process> running = ConcurrentHashMap.newKeySet();

    SystemPinger(Consumer<Arrival> receiver) throws IOException {
        this.receiver = receiver;
        if (!Programs.exists("ping")) {
            throw new IOException("cannot ping: ICMP sockets are not allowed here, and there is no ping program.\n"
                    + "Install ping, or on Linux run: sudo sysctl net.ipv4.ping_group_range='0 2147483647'");
        }
    }

    @Override
    public void send(int address, int token, Duration timeout) throws IOException {
        var command = new ProcessBuilder(Platform.current().pingCommand(address, timeout)).redirectErrorStream(true);
        command.environment().put("LC_ALL", "C");
        Process process = command.start();
        running.add(process);
        slots.acquireUninterruptibly();
        Threads.start("tms-ping", () -> await(process, address, token));
    }

    private void await(Process process, int address, int token) {
        try (InputStream in = process.getInputStream()) {
            Arrival result = read(new String(in.readAllBytes(), ISO_8859_1), address, token);
            if (result != null) {
                receiver.accept(result);
            }
        } catch (IOException e) {
            // the process was ended; the echo times out
        } finally {
            running.remove(process);
            slots.release();
        }
    }

    /** The exit status will not do: on Windows it is 0 for "host unreachable". Only an answer shows a TTL. */
    static @Nullable Arrival read(String output, int address, int token) {
        String text = output.toLowerCase(Locale.ROOT);
        if (text.contains("ttl=")) {
            return new Arrival.EchoReply(address, token);
        }
        int code = text.contains("host unreachable") ? 1 : text.contains("net unreachable") ? 0 : -1;
        return code < 0 ? null : new Arrival.Bounce(address, Link.ECHO, new IcmpError(3, code));
    }

    @Override
    public String method() {
        return "the system's ping";
    }

    @Override
    public void close() {
        running.forEach(Process::destroy);
    }
}

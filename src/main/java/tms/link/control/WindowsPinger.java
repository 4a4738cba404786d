package tms.link.control;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.protocol.IcmpError;
import tms.system.Threads;
import tms.system.windows.Win32;

/** Pings through the IP Helper API, which needs no privilege. Each echo waits on a thread of its own. */
final class WindowsPinger implements Pinger {
    private static final int MAX_AT_ONCE = 128;
    private static final int NET_UNREACHABLE = 11002;
    private static final int PORT_UNREACHABLE = 11005;
    private static final int SOURCE_QUENCH = 11016;

    private final int bind;
    private final Consumer<Arrival> receiver;
    private final ExecutorService waiters = Threads.pool("tms-ping", MAX_AT_ONCE, Integer.MAX_VALUE);

    WindowsPinger(int bind, Consumer<Arrival> receiver) {
        this.bind = bind;
        this.receiver = receiver;
    }

    @Override
    public void send(int address, int token, Duration timeout, @Nullable Adapter exit) {
        waiters.execute(() -> {
            Pointer handle = Win32.ipHelper("IcmpCreateFile").invokePointer(new Object[0]);
            try {
                Arrival result = echo(handle, address, token, (int) Math.max(1, timeout.toMillis()));
                if (result != null) {
                    receiver.accept(result);
                }
            } finally {
                Win32.call(Win32.ipHelper("IcmpCloseHandle"), handle);
            }
        });
    }

    private @Nullable Arrival echo(Pointer handle, int address, int token, int millis) {
        byte[] data = new byte[8];
        int[] reply = new int[64]; // it starts with who answered, and the status
        int count = Win32.call(
                Win32.ipHelper("IcmpSendEcho2Ex"),
                handle,
                null,
                null,
                null,
                Integer.reverseBytes(bind),
                Integer.reverseBytes(address),
                data,
                data.length,
                null,
                reply,
                reply.length * Integer.BYTES,
                millis);
        int status = count == 0 ? Native.getLastError() : reply[1];
        return read(count, status, address, token, count > 0 && LiveHost.isOwn(Integer.reverseBytes(reply[0])));
    }

    /** The statuses from "net unreachable" on are in the order of ICMP's codes. Any other failure is silence. */
    static @Nullable Arrival read(int replies, int status, int address, int token, boolean reportedHere) {
        if (replies > 0 && status == 0) {
            return new Arrival.EchoReply(address, token);
        }
        if (status >= NET_UNREACHABLE && status <= PORT_UNREACHABLE) {
            return IcmpRefusals.ofEcho(address, new IcmpError(3, status - NET_UNREACHABLE), reportedHere);
        }
        return status == SOURCE_QUENCH ? IcmpRefusals.ofEcho(address, IcmpRefusals.NO_ROOM, false) : null;
    }

    @Override
    public String method() {
        return "the IP Helper API";
    }

    @Override
    public void close() {
        waiters.shutdownNow();
    }
}

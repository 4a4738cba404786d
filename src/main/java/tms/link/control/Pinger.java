package tms.link.control;

import java.io.IOException;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.system.Libc;
import tms.system.Platform;
import tms.system.windows.Win32;

/**
 * Sends ICMP echoes without needing root. The JDK's {@code isReachable} cannot serve: without privilege it opens a TCP
 * connection, over the air.
 */
public interface Pinger extends AutoCloseable {
    /** The best way that this machine allows. Answers reach the receiver on other threads. */
    static Pinger open(int bind, Consumer<Arrival> receiver) throws IOException {
        if (Win32.available()) {
            return new WindowsPinger(bind, receiver);
        } else if (Platform.current() == Platform.WINDOWS) {
            throw new IOException(
                    "cannot ping: tms could not load its native library.\nLet it write to %LOCALAPPDATA%");
        } else if (Libc.available()) {
            for (int type : new int[] {NativeSocket.DATAGRAM, NativeSocket.RAW}) {
                NativeSocket socket = NativeSocket.icmp(type, bind);
                if (socket != null) {
                    return new SocketPinger(socket, receiver);
                }
            }
        }
        return new SystemPinger(receiver);
    }

    /** Sends by an interface, where that can be chosen. */
    void send(int address, int token, Duration timeout, @Nullable Adapter exit) throws IOException;

    /** How echoes are sent, in words. */
    String method();

    @Override
    void close();
}

package tms.page;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tms.strings.BadInputException;

/** A way to the encoder. */
public interface EncoderLine extends Closeable {
    /** Makes a line, at first and again after one has dropped. */
    @FunctionalInterface
    interface Opener {
        EncoderLine open() throws IOException;
    }

    void write(byte[] bytes) throws IOException;

    /** The next byte, or -1 if none came in time. Throws when the line has dropped. */
    int read(Duration timeout) throws IOException;

    /** A terminal server at {@code HOST:PORT}, or else a serial port. */
    static Opener to(String device, Duration timeout) {
        Matcher server = Pattern.compile("\\[?([^/\\\\\\]]+)]?:(\\d+)").matcher(device);
        if (!server.matches()) {
            return () -> new SerialLine(device);
        }
        int port = server.group(2).length() > 5 ? 0 : Integer.parseInt(server.group(2));
        if (port < 1 || port > 0xFFFF) {
            throw new BadInputException("'" + device + "' has no valid TCP port; write HOST:PORT");
        }
        return () -> new TcpLine(server.group(1), port, timeout);
    }
}

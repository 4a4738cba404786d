package tms.http.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A client on a loopback socket that sends exactly the bytes that a test gives it. */
public final class RawClient implements AutoCloseable {
    /** A reply. The head is in lower case. */
    public record Answer(int status, String head, String body) {}

    private final Socket socket;

    public RawClient(int port) throws IOException {
        socket = new Socket(InetAddress.getLoopbackAddress(), port);
        socket.setSoTimeout(20_000);
    }

    public RawClient send(String text) throws IOException {
        socket.getOutputStream().write(text.getBytes(UTF_8));
        return this;
    }

    /** The line is a method and a target. */
    public Answer call(String line, String body, String... headers) throws IOException {
        var request = new StringBuilder(line + " HTTP/1.1\r\nHost: pc\r\n");
        for (String header : headers) {
            request.append(header).append("\r\n");
        }
        return send(request + "Content-Length: " + body.getBytes(UTF_8).length + "\r\n\r\n" + body)
                .read();
    }

    public Answer read() throws IOException {
        var head = new StringBuilder();
        for (String line = line(); !line.isEmpty(); line = line()) {
            head.append(line.toLowerCase(Locale.ROOT)).append('\n');
        }
        var body = new ByteArrayOutputStream();
        Matcher length = Pattern.compile("content-length: (\\d+)").matcher(head);
        if (length.find()) {
            body.write(socket.getInputStream().readNBytes(Integer.parseInt(length.group(1))));
        } else {
            for (int size = -1; size != 0; line()) {
                size = Integer.parseInt(line(), 16);
                body.write(socket.getInputStream().readNBytes(size));
            }
        }
        return new Answer(Integer.parseInt(head.substring(9, 12)), head.toString(), body.toString(UTF_8));
    }

    private String line() throws IOException {
        var line = new StringBuilder();
        for (int c = socket.getInputStream().read();
                c != '\n';
                c = socket.getInputStream().read()) {
            if (c < 0) {
                throw new EOFException();
            }
            line.append((char) c);
        }
        return line.toString().strip();
    }

    /** Waits for the server's next move, and says whether that is to hang up. */
    public boolean isCutOff() throws IOException {
        try {
            return socket.getInputStream().read() < 0;
        } catch (SocketException e) {
            return true;
        }
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}

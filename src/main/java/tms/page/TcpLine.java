package tms.page;

import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.time.Duration;

/** A line through a terminal server. */
final class TcpLine implements EncoderLine {
    private final Socket socket = new Socket();

    TcpLine(String host, int port, Duration timeout) throws IOException {
        try {
            socket.connect(new InetSocketAddress(host, port), millis(timeout));
            socket.setTcpNoDelay(true);
        } catch (IOException e) {
            socket.close();
            String cause = e instanceof UnknownHostException ? "unknown host" : e.getMessage();
            throw new IOException("cannot connect to " + host + ":" + port + ": " + cause + "; check --device", e);
        }
    }

    private static int millis(Duration timeout) {
        return (int) Math.max(1, Math.min(Integer.MAX_VALUE, timeout.toMillis()));
    }

    @Override
    public void write(byte[] bytes) throws IOException {
        socket.getOutputStream().write(bytes);
    }

    @Override
    public int read(Duration timeout) throws IOException {
        socket.setSoTimeout(millis(timeout));
        try {
            int next = socket.getInputStream().read();
            if (next < 0) {
                throw new EOFException("the terminal server closed the connection");
            }
            return next;
        } catch (SocketTimeoutException e) {
            return -1;
        }
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}

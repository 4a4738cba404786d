package tms.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;

/** Takes one mail by SMTP on a loopback port. */
final class FakeMailServer implements AutoCloseable {
    private final ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());

    FakeMailServer() throws IOException {
        server.setSoTimeout(60_000);
    }

    int port() {
        return server.getLocalPort();
    }

    /** Every line that the client sends, until the mail has ended. */
    List<String> receive() throws IOException {
        try (Socket client = server.accept()) {
            var in = new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8));
            OutputStream out = client.getOutputStream();
            out.write("220 ready\r\n".getBytes(UTF_8));
            List<String> lines = new ArrayList<>();
            for (String line = in.readLine(); !line.equals("."); line = in.readLine()) {
                if (!lines.contains("DATA")) {
                    out.write((line.equals("DATA") ? "354 go on\r\n" : "250 ok\r\n").getBytes(UTF_8));
                }
                lines.add(line);
            }
            out.write("250 ok\r\n".getBytes(UTF_8));
            return lines;
        }
    }

    /** Answers the recipient with an error, and talks on until the client leaves. */
    void refuseRecipient(int code) throws IOException {
        try (Socket client = server.accept()) {
            var in = new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8));
            OutputStream out = client.getOutputStream();
            out.write("220 ready\r\n".getBytes(UTF_8));
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                out.write((line.startsWith("RCPT") ? code + " no\r\n" : "250 ok\r\n").getBytes(UTF_8));
            }
        }
    }

    @Override
    public void close() throws IOException {
        server.close();
    }
}

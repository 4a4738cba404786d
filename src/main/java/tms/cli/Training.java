package tms.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.DatagramSocket;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import tms.cli.output.Terminal;
import tms.link.RouteGuard;
import tms.link.RouteTable;
import tms.link.Routing;
import tms.link.Sockets;
import tms.protocol.Network;

/**
 * Runs the common commands once, so that the launcher can list the classes that they load for its class-data archive.
 * The only datagram outside a simulation goes to a loopback socket of its own.
 */
final class Training {
    private Training() {}

    /** Takes a scratch folder. */
    static void run(String folder) throws IOException {
        var terminal = new Terminal(OutputStream.nullOutputStream(), OutputStream.nullOutputStream(), "", false);
        Map<String, String> environment = Map.of("XDG_STATE_HOME", folder, "XDG_CONFIG_HOME", folder);
        var context = new Context(environment, InputStream.nullInputStream(), terminal, stop -> {});
        Files.createDirectories(requireNonNull(context.configFile().getParent()));
        Files.writeString(context.configFile(), "duty=25\n");
        new RouteGuard(RouteTable.read(), new Routing(Network.DEFAULT, 0, false)).radioRoute();
        try (var sink = new DatagramSocket(Sockets.address(Sockets.LOOPBACK, 0))) {
            for (String line : List.of(
                    "id2ip 1234 tg:9",
                    "ip2id --json 12.0.4.210",
                    "send --json --cai 127 --no-ack --local-port 0 --port " + sink.getLocalPort() + " 1 Hello",
                    "send --sim --no-pace 1234,tg:9 Hello",
                    "ping --sim 1234",
                    "listen --sim --count 1",
                    "encode --layer dmrd 1234 Hello",
                    "decode 000ce00088040d000a0048006900",
                    "decode --json 0003bf0001 45000021000400004011d9420c0f44980c0f44d00fa70fa7000d7cfc0003bf0003",
                    "send --help")) {
                Main.run(line.split(" ", -1), context);
            }
        }
    }
}

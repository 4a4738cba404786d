package tms.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.DatagramSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import tms.air.Burst;
import tms.air.Call;
import tms.air.Dmrd;
import tms.air.Packetizer;
import tms.alarm.OutboxDispatcherFactory;
import tms.decode.capture.Pcap;
import tms.link.Sockets;
import tms.link.control.LiveHost;
import tms.link.control.RouteGuard;
import tms.option.Context;
import tms.protocol.Network;
import tms.protocol.Service;
import tms.protocol.Text;
import tms.protocol.UdpPacket;
import tms.store.Sqlite;
import tms.system.Jna;
import tms.system.NativeLibraries;
import tms.terminal.Terminal;

/**
 * Runs the common commands once, so that the launcher can list the classes that they load for its class-data archive,
 * and unpacks the native libraries beside it. The only datagram outside a simulation goes to a loopback socket of its
 * own.
 */
final class ArchiveTraining {
    private ArchiveTraining() {}

    /** The folder is for scratch files, and receives the native libraries. */
    static void run(String folder) throws IOException {
        Path libraries = Files.createDirectories(Path.of(folder, "native"));
        NativeLibraries.unpack(Jna.resource(), libraries);
        NativeLibraries.unpack(Sqlite.resource(), libraries);
        System.setProperty("tms.native", libraries.toString());
        var terminal = new Terminal(OutputStream.nullOutputStream(), OutputStream.nullOutputStream(), "", false);
        Map<String, String> environment = Map.of("XDG_STATE_HOME", folder, "XDG_CONFIG_HOME", folder);
        var context = new Context(
                environment,
                Path.of(folder),
                InputStream.nullInputStream(),
                terminal,
                stop -> {},
                new OutboxDispatcherFactory());
        Path configuration = context.configFiles().get(0);
        Files.createDirectories(requireNonNull(configuration.getParent()));
        Files.writeString(configuration, "duty=25\n");
        var host = new LiveHost(Sockets.ANY);

        host.source(Sockets.LOOPBACK);
        new RouteGuard(host, Network.DEFAULT, 0, false).interfaceTo(Sockets.LOOPBACK);
        try (var sink = new DatagramSocket(Sockets.address(Sockets.LOOPBACK, 0))) {
            for (String line : List.of(
                    "id2ip 1234 tg:9",
                    "ip2id --json 12.0.4.210",
                    "send --json --cai 127 --no-ack --no-pace --local-port 0 --port " + sink.getLocalPort()
                            + " 1 Hello",
                    "send --sim --no-pace 1234,tg:9 Hello",
                    // before anything is queued, or it would transmit that
                    "listen --cai 127 --timeout 0.01 --local-port " + Sockets.freePort(),
                    "send --queue --json --history 1h --cai 127 1 Hello",
                    "outbox --all",
                    "history --cai 127 --last 1",
                    "ping --sim 1234",
                    "decode 000ce00088040d000a0048006900")) {
                Main.run(line.split(" ", -1), context);
            }
        }
        Main.run(
                new String[] {
                    "decode",
                    "--json",
                    hotspotLog(folder).toString(),
                    capture(folder).toString()
                },
                context);
    }

    private static Path hotspotLog(String folder) throws IOException {
        var call = new Call(1, 2, false);
        List<String> lines = Packetizer.blocks(call, packet(), 1).stream()
                .map(block -> HexFormat.of()
                        .formatHex(
                                Dmrd.of(0, call, 1, 1, 1, new Burst(1, block)).encode()))
                .toList();
        return Files.write(Path.of(folder, "hotspot.log"), lines);
    }

    /** It is long enough to be printed on a second thread. */
    private static Path capture(String folder) throws IOException {
        return Files.write(Path.of(folder, "texts.pcap"), Pcap.of(Collections.nCopies(1100, packet())));
    }

    private static byte[] packet() {
        return new UdpPacket(0x0C000001, 4007, 0x0C000002, 4007, new Text(0, true, "", "", "Hello").encode())
                .encode(0, Service.NORMAL);
    }
}

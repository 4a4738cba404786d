package tms.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.DatagramSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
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
 * Runs the commands once, so that the launcher can list the classes that they load for its class-data archives, and unpacks
 * the native libraries beside them. The only datagram outside a simulation goes to a loopback socket of its own.
 */
final class ArchiveTraining {
    private static final String MAIL = """
    From: =?UTF-8?Q?K=C3=BChler?= <plc@example.com>
    Date: Sun, 1 Mar 2026 14:05:00 +0100
    Subject: Pump 3
    Content-Type: multipart/alternative; boundary=part

    --part
    Content-Type: text/plain; charset=UTF-8
    Content-Transfer-Encoding: quoted-printable

    It has stopped.
    --part--
    """;

    /** So many contacts are read through an index. */
    private static final int INDEXED_CONTACTS = 3000;

    private final Path folder;

    private ArchiveTraining(Path folder) throws IOException {
        this.folder = folder;
        Path configuration = context("").configFiles().get(0);
        Files.createDirectories(requireNonNull(configuration.getParent()));
        Files.writeString(configuration, "duty=25\n");
        Files.writeString(folder.resolve("few.csv"), "name,id\nGate,1\n");
    }

    /**
     * Trains one archive.
     *
     * @param folder is for scratch files, and receives the native libraries
     * @param archive "offline" for help and the commands that need no native code, "send" for sending and queueing, and any other name for all
     */
    static void run(Path folder, String archive) throws IOException {
        var training = new ArchiveTraining(folder.resolve(archive + ".training"));
        if (archive.equals("offline")) {
            training.runOffline();
            return;
        }
        Path libraries = Files.createDirectories(folder.resolve("native"));
        NativeLibraries.unpack(Jna.resource(), libraries);
        NativeLibraries.unpack(Sqlite.resource(), libraries);
        System.setProperty("tms.native", libraries.toString());
        training.runSending();
        training.runQueueing();
        if (!archive.equals("send")) {
            training.runOffline();
            training.runOthers();
        }
    }

    private void runOffline() throws IOException {
        run(
                "--version",
                "--help",
                "send --help",
                "listen --help",
                "encode --layer bursts 1234 Hello",
                "ip2id --json 12.0.4.210");
        run("id2ip 1234 tg:9", "id2ip --contacts @few.csv Gate", "decode 000ce00088040d000a0048006900");
        runOn("1234\n", "id2ip");
        runOn("rx 00 03 bf 00 01\n", "decode");
        writeHotspotLog();
        // It is long enough to be printed on a second thread.
        Files.write(folder.resolve("texts.pcap"), Pcap.of(Collections.nCopies(1100, packet())));
        run("decode --json @hotspot.log @texts.pcap");
    }

    /** This comes before anything is queued, or it would transmit that. */
    private void runSending() throws IOException {
        var host = new LiveHost(Sockets.ANY);
        host.source(Sockets.LOOPBACK);
        new RouteGuard(host, Network.DEFAULT, 0, false).interfaceTo(Sockets.LOOPBACK);
        try (var sink = new DatagramSocket(Sockets.address(Sockets.LOOPBACK, 0))) {
            run("send --json --cai 127 --no-ack --no-pace --local-port 0 --port " + sink.getLocalPort() + " 1 Hello");
        }
        run("send --sim --no-pace 1234,tg:9 Hello", "ping --sim 1234");
        Files.write(
                folder.resolve("many.csv"),
                IntStream.rangeClosed(0, INDEXED_CONTACTS)
                        .mapToObj(id -> id == 0 ? "name,id" : "Radio " + id + "," + id)
                        .toList());
        // The first run writes the index, and the second reads it.
        run("send --dry-run --contacts @many.csv 1 Hello", "send --dry-run --contacts @many.csv 1 Hello");
    }

    private void runQueueing() {
        run(
                "send --queue --json --history 1h --cai 127 1 Hello",
                "ask --queue --cai 127 1 Hello",
                "history --cai 127 --last 1");
    }

    /** The listener has a state folder of its own, with nothing queued. */
    private void runOthers() throws IOException {
        runOn(MAIL, "mail --cai 127 1");
        run("outbox --all", "status --cai 127", "heard --cai 127", "send --dry-run --file @few.csv Hello");
        run("listen --cai 127 --state @listener --timeout 0.01 --local-port " + Sockets.freePort());
    }

    private void run(String... commands) {
        for (String command : commands) {
            runOn("", command);
        }
    }

    /** A word that starts with @ is a file in the folder. */
    private void runOn(String input, String command) {
        String[] args = command.split(" ", -1);
        for (int i = 0; i < args.length; i++) {
            args[i] = args[i].startsWith("@")
                    ? folder.resolve(args[i].substring(1)).toString()
                    : args[i];
        }
        Main.run(args, context(input));
    }

    private Context context(String input) {
        String home = folder.toString();
        var terminal = new Terminal(OutputStream.nullOutputStream(), OutputStream.nullOutputStream(), "", false);
        return new Context(
                Map.of("XDG_STATE_HOME", home, "XDG_CONFIG_HOME", home, "XDG_CACHE_HOME", home),
                folder,
                new ByteArrayInputStream(input.getBytes(UTF_8)),
                terminal,
                stop -> {},
                new OutboxDispatcherFactory());
    }

    private void writeHotspotLog() throws IOException {
        var call = new Call(1, 2, false);
        List<String> lines = Packetizer.blocks(call, packet(), 1).stream()
                .map(block -> HexFormat.of()
                        .formatHex(
                                Dmrd.of(0, call, 1, 1, 1, new Burst(1, block)).encode()))
                .toList();
        Files.write(folder.resolve("hotspot.log"), lines);
    }

    private static byte[] packet() {
        return new UdpPacket(0x0C000001, 4007, 0x0C000002, 4007, new Text(0, true, "", "", "Hello").encode())
                .encode(0, Service.NORMAL);
    }
}

package tms.health;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.channels.Selector;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import tms.link.Arrival;
import tms.link.LinkRequirements;
import tms.link.Transport;
import tms.link.control.Adapter;
import tms.link.control.Pinger;
import tms.link.control.RouteGuard;
import tms.protocol.Ipv4;
import tms.protocol.Port;
import tms.sharing.Session;
import tms.sharing.SharedLink;
import tms.strings.Notices;
import tms.system.Jna;
import tms.system.Platform;
import tms.system.StateFolder;
import tms.system.SteadyClock;

/** What {@code doctor} finds out by trying. */
final class MachineChecks {
    private static final Duration ECHO_WAIT = Duration.ofSeconds(2);

    private MachineChecks() {}

    /** Whether {@code ping} works. While another tms owns the port, that one sends the echoes, and so it is asked. */
    static Finding icmp(SharedLink sharedLink, int bind) {
        boolean hasOwner = false;
        try {
            hasOwner = sharedLink.hasOwner();
        } catch (IOException e) {
            // the check of the state folder reports this
        }
        try {
            if (hasOwner) {
                join(
                        sharedLink,
                        new LinkRequirements(
                                Set.of(),
                                Set.of(LinkRequirements.Extra.ECHOES),
                                LinkRequirements.Role.SENDER,
                                List.of()));
                return Finding.ok("ICMP", "can be sent, by the tms that owns the port");
            }
            try (Pinger pinger = Pinger.open(bind, answer -> {})) {
                return Finding.ok("ICMP", "can be sent, by " + pinger.method());
            }
        } catch (IOException e) {
            return Finding.of(
                    "ICMP",
                    Finding.Verdict.WARN,
                    (hasOwner ? "the tms that owns the port says: " : "") + e.getMessage());
        }
    }

    /** Throws if the port's owner cannot meet the requirements. */
    private static void join(SharedLink sharedLink, LinkRequirements requirements) throws IOException {
        try (var session = new Session(sharedLink, requirements, Notices.NONE)) {
            session.start(null);
        }
    }

    /** Without native code, tms works, but does not hear that a control station has refused a text. */
    static List<Finding> nativeCode() {
        String fault = Jna.fault();
        if (fault == null) {
            return List.of();
        }
        return List.of(Finding.warn(
                "native code", "cannot be loaded, so refusals are not noticed and the outbox may not open", fault));
    }

    /** Whether each control station answers. It is pinged only on its own cable. */
    static List<Finding> echo(List<RouteGuard> guards, int bind) {
        BlockingQueue<Arrival> answers = new LinkedBlockingQueue<>();
        List<Finding> findings = new ArrayList<>();
        try (Pinger pinger = Pinger.open(bind, answers::add)) {
            for (RouteGuard guard : guards) {
                findings.add(echo(guard, pinger, answers));
            }
            return findings;
        } catch (IOException | InterruptedException e) {
            return List.of(Finding.of("control station", Finding.Verdict.WARN, "not pinged; " + e.getMessage()));
        }
    }

    private static Finding echo(RouteGuard guard, Pinger pinger, BlockingQueue<Arrival> answers)
            throws IOException, InterruptedException {
        int station = guard.station();
        String name = Ipv4.format(station);
        Adapter cable = guard.interfaceTo(station);
        if (!guard.isConnected() || cable == null || !cable.up()) {
            return Finding.warn(
                    "control station",
                    "not pinged, since no interface leads to " + name,
                    "connect it, or use --station");
        }
        answers.clear();
        pinger.send(station, 1, ECHO_WAIT, cable);
        if (answers.poll(ECHO_WAIT.toMillis(), TimeUnit.MILLISECONDS) instanceof Arrival.EchoReply reply
                && reply.source() == station) {
            return Finding.ok("control station", name + " answers a ping");
        }
        return Finding.fail(
                "control station",
                name + " does not answer a ping",
                "switch the radio off and on, and check the cable and the firewall");
    }

    /** A port that tms holds is shared; its owner is asked, since it may hold only others. */
    static Finding port(SharedLink sharedLink, int port) {
        String check = "port " + port;
        var requirements = new LinkRequirements(Set.of(Port.TMS), Set.of(), LinkRequirements.Role.SENDER, List.of());
        try (Selector selector = Selector.open();
                Transport transport = sharedLink.config().open(selector, new SteadyClock())) {
            transport.attach(
                    sharedLink.config().network(),
                    requirements,
                    sharedLink.config().settings());
            return Finding.ok(check, "is free");
        } catch (IOException taken) {
            if (isShared(sharedLink, requirements)) {
                return Finding.ok(check, "is held by another tms, which shares it");
            }
            return Finding.of(check, Finding.Verdict.FAIL, taken.getMessage());
        }
    }

    private static boolean isShared(SharedLink sharedLink, LinkRequirements requirements) {
        try {
            if (!sharedLink.hasOwner()) {
                return false;
            }
            join(sharedLink, requirements);
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    static Finding state(StateFolder folder) {
        String harm = ", so sequence numbers are not kept and a radio may hide a text";
        Path existing = folder.path();
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        try {
            folder.checkMembership();
            if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
                return Finding.fail(
                        "state",
                        folder + " cannot be written" + harm,
                        "make it writable, or name another with --state");
            } else if (Files.getFileStore(existing).getUsableSpace() == 0) {
                return Finding.fail("state", "the disk of " + folder + " is full" + harm, "make room on it");
            }
        } catch (IOException e) {
            return Finding.of("state", Finding.Verdict.FAIL, e.getMessage());
        }
        for (String name : requireNonNullElse(folder.path().toFile().list(), new String[0])) {
            Path file = folder.resolve(name);
            if (name.matches("(seq|kept)-.*|.*\\.lock")
                    && !(Files.isRegularFile(file, NOFOLLOW_LINKS) && Files.isWritable(file))) {
                return Finding.fail(
                        "state",
                        file + " cannot be written"
                                + (name.endsWith(".lock") ? ", so commands cannot share the port" : harm),
                        "remove it, or make it yours");
            }
        }
        if (!Files.exists(folder.path())) {
            return Finding.ok("state", folder + " can be made");
        }
        return Finding.ok("state", folder + (folder.isShared() ? ", shared by its group" : ""));
    }

    static Finding locale(String encoding) {
        if (Platform.current() == Platform.WINDOWS) {
            return Finding.ok("locale", "arguments are read as Unicode");
        }
        if (encoding.equalsIgnoreCase("UTF-8")) {
            return Finding.ok("locale", "arguments are read as UTF-8");
        }
        return Finding.warn(
                "locale",
                "arguments are read as " + encoding + ", which lacks many characters",
                "set LANG to a UTF-8 locale");
    }
}

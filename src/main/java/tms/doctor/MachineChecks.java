package tms.doctor;

import java.io.IOException;
import java.nio.channels.Selector;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import tms.link.Arrival;
import tms.link.Link;
import tms.link.control.Pinger;
import tms.link.control.RouteGuard;
import tms.protocol.Ipv4;
import tms.sharing.MeetingPlace;
import tms.sharing.Session;
import tms.system.Platform;

/** What {@code doctor} finds out by trying. */
public final class MachineChecks {
    private static final Duration ECHO_WAIT = Duration.ofSeconds(2);

    private MachineChecks() {}

    /** Whether ICMP can be sent, and whether the control station answers. It is pinged only on its own cable. */
    public static List<Finding> echo(RouteGuard guard, int bind) {
        BlockingQueue<Arrival> answers = new LinkedBlockingQueue<>();
        int station = guard.station();
        String name = Ipv4.format(station);
        try (Pinger pinger = Pinger.open(bind, answers::add)) {
            Finding icmp = Finding.ok("ICMP", "can be sent, by " + pinger.method());
            if (guard.routing().network().isLoopback()) {
                return List.of(icmp);
            } else if (guard.linkTo(station) == null) {
                return List.of(
                        icmp,
                        Finding.warn(
                                "control station",
                                "not pinged, since no interface leads to " + name,
                                "connect it, or use --station"));
            }
            pinger.send(station, 1, ECHO_WAIT);
            return List.of(
                    icmp,
                    answers.poll(ECHO_WAIT.toMillis(), TimeUnit.MILLISECONDS) instanceof Arrival.EchoReply
                            ? Finding.ok("control station", name + " answers a ping")
                            : Finding.fail(
                                    "control station",
                                    name + " does not answer a ping",
                                    "switch the radio off and on, and check the cable and the firewall"));
        } catch (IOException | InterruptedException e) {
            return List.of(
                    explained("ICMP", Finding.Verdict.WARN, e),
                    Finding.warn("control station", "not pinged", "see the line above"));
        }
    }

    /** A port that tms holds is shared; its owner is asked, since it may hold only others. */
    public static Finding port(MeetingPlace site, int port) {
        String check = "port " + port;
        try (Selector selector = Selector.open();
                Link link = site.link().open(selector)) {
            link.open(port);
            return Finding.ok(check, "is free");
        } catch (IOException taken) {
            return isShared(site, port)
                    ? Finding.ok(check, "is held by another tms, which shares it")
                    : explained(check, Finding.Verdict.FAIL, taken);
        }
    }

    private static boolean isShared(MeetingPlace site, int port) {
        try (Session session = site.hasOwner()
                ? new Session(site, new Session.Ports(List.of(port), List.of()), Session.Observer.DEAF)
                : null) {
            if (session != null) {
                session.awaitPorts();
            }
            return session != null;
        } catch (IOException e) {
            return false;
        }
    }

    /** The link's errors have the cause on one line and the fix on the next. */
    private static Finding explained(String check, Finding.Verdict verdict, Exception fault) {
        String[] lines = String.valueOf(fault.getMessage()).split("\\.?\n", 2);
        return new Finding(check, verdict, lines[0], lines.length > 1 ? lines[1] : null);
    }

    public static Finding state(Path folder) {
        Path existing = folder.toAbsolutePath();
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        return Files.isDirectory(existing) && Files.isWritable(existing)
                ? Finding.ok("state", folder + (Files.exists(folder) ? "" : " can be made"))
                : Finding.warn(
                        "state",
                        folder + " cannot be written, so commands share neither the port nor numbers",
                        "make it writable, or set XDG_STATE_HOME");
    }

    public static Finding locale(String encoding) {
        boolean windows = Platform.current() == Platform.WINDOWS;
        return encoding.equalsIgnoreCase("UTF-8")
                ? Finding.ok("locale", "arguments are read as UTF-8")
                : Finding.warn(
                        "locale",
                        "arguments are read as " + encoding + ", which lacks many characters",
                        windows ? "give such texts on standard input" : "set LANG=C.UTF-8");
    }
}

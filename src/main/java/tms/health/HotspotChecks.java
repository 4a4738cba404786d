package tms.health;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import tms.alarm.OutboxDispatcherFactory;
import tms.link.LinkRequirements;
import tms.link.Sockets;
import tms.link.control.Adapter;
import tms.link.control.Host;
import tms.link.control.Route;
import tms.link.homebrew.HomebrewConfig;
import tms.protocol.Ipv4;
import tms.sharing.Session;
import tms.sharing.SharedLink;
import tms.strings.Notices;
import tms.system.StateFolder;

/** What {@code doctor} says of a link through a hotspot. */
final class HotspotChecks {
    /** DMRGateway tries every 10 s, and may need two rounds. */
    private static final Duration HOTSPOT_WAIT = Duration.ofSeconds(22);

    private static final Duration MASTER_WAIT = Duration.ofSeconds(7);
    private static final Duration RUNNING_WAIT = Duration.ofSeconds(2);

    /** The first digits of the 7-digit IDs that WPSD and Pi-Star route to other networks. */
    private static final Set<Integer> TAKEN_MILLIONS = Set.of(2, 4, 7, 8, 9);

    private HotspotChecks() {}

    static Finding section(HomebrewConfig.Hotspot hotspot, HomebrewConfig.Identity own, Host host) {
        Route outward = host.table().defaultRoute();
        Adapter adapter = null;
        if (outward != null) {
            adapter = host.adapter(outward.device());
        }
        int address;
        if (hotspot.bind() != Sockets.ANY
                || adapter == null
                || adapter.addresses().isEmpty()) {
            address = hotspot.bind();
        } else {
            address = adapter.addresses().get(0);
        }
        String rule = own.slot() + "," + own.id();
        String localGroup = own.slot() + ",9";
        String group = own.slot() + ",99";
        return new Finding(
                "DMRGateway",
                Finding.Verdict.OK,
                "it needs tms as one more network",
                String.join(
                        "\n",
                        "add this to its file, last, after every other network, and restart it:",
                        "",
                        "[DMR Network 5]",
                        "Enabled=1",
                        "Name=tms",
                        "Address=" + (address == Sockets.ANY ? "THIS-PC" : Ipv4.format(address)),
                        "Port=" + hotspot.port(),
                        "Password=\"YOUR-PASSWORD\"",
                        "Location=0",
                        "PCRewrite0=" + rule + "," + rule + ",1",
                        "PassAllPC0=" + own.slot(),
                        "TGRewrite0=" + group + "," + group + ",1",
                        "TGRewrite1=" + localGroup + "," + localGroup + ",1",
                        "",
                        "The heading must be one that the file lacks. Pi-Star needs [DMR Network 5], or else 4. WPSD needs [DMR Network tms].",
                        "Keep the quotes around the password. Each talkgroup needs a line like those for 99 and 9: TGRewrite2, TGRewrite3 and so on.",
                        ""));
    }

    /** A second login would throw a running tms out, so this goes through that one if there is one. */
    static Finding login(HomebrewConfig linkConfig, StateFolder folder) {
        List<String> causes = new CopyOnWriteArrayList<>();
        var refused = new AtomicBoolean();
        var notices = new Notices() {
            @Override
            public void note(String message) {
                causes.add("still " + message);
            }

            @Override
            public void warn(String message) {
                causes.add(message);
                refused.set(true);
            }
        };
        boolean hotspot = linkConfig.side() instanceof HomebrewConfig.Hotspot;
        var sharedLink = new SharedLink(folder, linkConfig, new OutboxDispatcherFactory());
        try {
            boolean running = sharedLink.hasOwner();
            try (var session = new Session(
                    sharedLink,
                    new LinkRequirements(Set.of(), Set.of(), LinkRequirements.Role.SENDER, List.of()),
                    notices)) {
                session.start(null);
                Duration loginWait = hotspot ? HOTSPOT_WAIT : MASTER_WAIT;
                session.runUntil(() -> session.isLinkUp() || refused.get(), running ? RUNNING_WAIT : loginWait);
                if (session.isLinkUp()) {
                    return Finding.ok("login", running ? "stands, in a running tms" : "works");
                }
                String cause = causes.isEmpty() ? "there is none" : causes.get(causes.size() - 1);
                if (hotspot) {
                    return Finding.fail("login", cause, "check that section, the password, and this PC's firewall");
                }
                return Finding.fail("login", cause, "check --master, --login-id and the password");
            }
        } catch (IOException e) {
            return Finding.of("login", Finding.Verdict.FAIL, e.getMessage());
        }
    }

    /**
     * MMDVMHost passes only IDs of five to seven digits, and the usual rules of DMRGateway give some to other networks.
     */
    static Finding id(HomebrewConfig.Identity own) {
        int id = own.id();
        if (id < 10_000 || id > 9_999_999) {
            return Finding.warn(
                    "ID", id + " is one that hotspots and networks may drop", "choose an --id from 10000 to 9999999");
        }
        if (id < 100_000 || TAKEN_MILLIONS.contains(id / 1_000_000)) {
            return Finding.warn(
                    "ID",
                    id
                            + " is in a range that other networks of a hotspot usually take, and then no text or acknowledgement comes back",
                    "choose a 7-digit --id that starts with 1, 3, 5 or 6, or see \"If another network takes your ID\" in hotspot.md");
        }
        return Finding.ok("ID", id + " on slot " + own.slot());
    }
}

package tms.health;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tms.link.control.ControlStationConfig;
import tms.position.Lrrp;
import tms.protocol.Port;
import tms.system.Platform;
import tms.system.Programs;

/** A firewall that denies by default lets an acknowledgement in, but drops an answer that comes minutes later. */
final class FirewallChecks {
    private static final String HARM =
            " drops incoming UDP by default, so an answer that comes minutes after its question may be lost";

    private FirewallChecks() {}

    /** Whether a rule is there cannot be told from here: what this PC sends to itself passes without one. */
    static Finding windows(List<Integer> ports) {
        return Finding.warn(
                "firewall",
                "unless a rule lets them in, Windows blocks incoming texts",
                "once, as administrator: netsh advfirewall firewall add rule name=tms dir=in action=allow protocol=UDP localport="
                        + list(ports, ""));
    }

    /**
     * Returns null if no firewall shows, or its rules allow the ports.
     *
     * @param root where {@code etc} and {@code run} are
     * @param ruleset what {@code nft} and {@code iptables} list, which only root may ask
     */
    static @Nullable Finding linux(Path root, String ruleset, List<Integer> ports) {
        if (usesUfw(root)) {
            return unlessAllowed(
                    read(root, "etc/ufw/user.rules"), ports, "ufw", "sudo ufw allow " + list(ports, "") + "/udp");
        }
        if (Files.exists(root.resolve("run/firewalld")) || ruleset.contains("table inet firewalld")) {
            return unlessAllowed(
                    ruleset,
                    ports,
                    "firewalld",
                    "sudo firewall-cmd --permanent "
                            + list(ports, "--add-port=").replace(",", "/udp ") + "/udp && sudo firewall-cmd --reload");
        }
        if (Pattern.compile("hook input .*policy drop|-P INPUT DROP")
                .matcher(ruleset)
                .find()) {
            return unlessAllowed(
                    ruleset, ports, "the firewall", "let UDP " + list(ports, "") + " in, in its input chain");
        }
        return null;
    }

    private static boolean usesUfw(Path root) {
        boolean enabled = Pattern.compile("(?m)^ENABLED=yes")
                .matcher(read(root, "etc/ufw/ufw.conf"))
                .find();
        return enabled && !read(root, "etc/default/ufw").contains("DEFAULT_INPUT_POLICY=\"ACCEPT\"");
    }

    private static @Nullable Finding unlessAllowed(String rules, List<Integer> ports, String firewall, String fix) {
        List<String> allowing = rules.lines()
                .filter(line -> line.toLowerCase(Locale.ROOT).matches(".*udp.*accept.*"))
                .toList();
        boolean allowed = ports.stream()
                .allMatch(port -> allowing.stream().anyMatch(line -> line.matches(".*\\b" + port + "\\b.*")));
        return allowed ? null : Finding.warn("firewall", firewall + HARM, "unless you have already: " + fix);
    }

    private static String list(List<Integer> ports, String prefix) {
        return ports.stream().map(port -> prefix + port).collect(Collectors.joining(","));
    }

    private static String read(Path root, String file) {
        try {
            return Files.readString(root.resolve(file), ISO_8859_1);
        } catch (IOException e) {
            return ""; // it is not installed, or only root may read this
        }
    }

    private static String liveRuleset() {
        return output("nft", "list", "ruleset") + output("iptables", "-S");
    }

    private static String output(String program, String... arguments) {
        String path = Programs.ofSystem(program);
        if (path == null) {
            return "";
        }
        List<String> command = new ArrayList<>(List.of(path));
        command.addAll(List.of(arguments));
        try (InputStream in = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start()
                .getInputStream()) {
            return new String(in.readAllBytes(), ISO_8859_1);
        } catch (IOException e) {
            return "";
        }
    }

    /** The ports on which a listener expects radios. */
    static List<Integer> incomingPorts(ControlStationConfig control) {
        return Stream.concat(Stream.of(Port.values()).map(control::localPort), Stream.of(Lrrp.PORT))
                .distinct()
                .toList();
    }

    static @Nullable Finding ofThisMachine(List<Integer> ports) {
        return switch (Platform.current()) {
            case WINDOWS -> windows(ports);
            case LINUX -> linux(Path.of("/"), liveRuleset(), ports);
            case MACOS -> null;
        };
    }
}

package tms.health;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FirewallChecksTest {
    private static final List<Integer> PORTS = List.of(4007, 4001);

    @TempDir
    Path root;

    @Test
    void ufwGetsItsRuleUntilItHasIt() throws IOException {
        assertThat(FirewallChecks.linux(root, "", PORTS)).isNull();
        Path ufw = Files.createDirectories(root.resolve("etc/ufw"));
        Files.writeString(ufw.resolve("ufw.conf"), "# comment\nENABLED=yes\n");
        assertThat(FirewallChecks.linux(root, "", PORTS).fix()).endsWith("sudo ufw allow 4007,4001/udp");
        Files.writeString(
                ufw.resolve("user.rules"), "-A ufw-user-input -p udp -m multiport --dports 4001,4007 -j ACCEPT\n");
        assertThat(FirewallChecks.linux(root, "", PORTS)).isNull();
    }

    @Test
    void firewalldAndABareRulesetAreNoticed() {
        assertThat(FirewallChecks.linux(root, "table inet firewalld {", PORTS).fix())
                .contains("--add-port=4007/udp --add-port=4001/udp &&");
        assertThat(FirewallChecks.linux(root, "type filter hook input priority filter; policy drop;", PORTS)
                        .fix())
                .contains("4007,4001");
        assertThat(FirewallChecks.linux(root, "-P INPUT ACCEPT", PORTS)).isNull();
    }
}

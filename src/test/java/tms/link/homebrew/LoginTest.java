package tms.link.homebrew;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import tms.Bytes;
import tms.FakeClock;
import tms.link.Outage;

class LoginTest {
    private static final SocketAddress PEER = new InetSocketAddress(InetAddress.getLoopbackAddress(), 1);
    private static final SocketAddress STRANGER = new InetSocketAddress(InetAddress.getLoopbackAddress(), 2);
    private static final Password SECRET = new Password("secret");
    private static final String ID = "05f5e166";
    private static final String SALT = "0a7ed498";
    private static final String PROOF = Bytes.hex(SECRET.proof(0x0A7ED498));

    private final FakeClock clock = new FakeClock();
    private final List<String> sent = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private final Login.PacketSender sender = (packet, to) -> sent.add(Bytes.hex(packet));
    private final Login client = new MasterLogin(
            new HomebrewConfig.Master("localhost", 1, 100_000_102, "N0CALL"), SECRET, sender, () -> PEER);
    private final Login master = new HotspotLogin(
            1,
            SECRET,
            sender,
            new Random() {
                @Override
                public int nextInt() {
                    return 0x0A7ED498;
                }
            },
            warnings::add);

    private static String packet(String word, String hex) {
        return Bytes.hex(word.getBytes(US_ASCII)) + hex;
    }

    /** What a side sends when it gets a packet, if there is one, and after some seconds. */
    private List<String> after(Login side, SocketAddress from, String packet, int seconds) {
        sent.clear();
        if (packet != null) {
            side.receive(LoginPacket.decode(Bytes.of(packet)), from, clock.instant());
        }
        clock.advance(Duration.ofSeconds(seconds));
        side.tick(clock.instant());
        return sent;
    }

    private void logIn() {
        assertThat(after(client, PEER, null, 0)).containsExactly(packet("RPTL", ID));
        assertThat(after(client, PEER, packet("RPTACK", SALT), 0)).containsExactly(packet("RPTK", ID + PROOF));
        assertThat(after(client, PEER, packet("RPTACK", ID), 0).get(0))
                .hasSize(2 * 302)
                .startsWith(packet("RPTC", ID) + packet("N0CALL  000000000", ""));
        assertThat(client.peer()).isNull();
        assertThat(after(client, PEER, packet("RPTACK", ID), 5)).containsExactly(packet("RPTPING", ID));
    }

    private void admit(SocketAddress from) {
        assertThat(after(master, from, packet("RPTL", ID), 0)).containsExactly(packet("RPTACK", SALT));
        assertThat(after(master, from, packet("RPTK", ID + PROOF), 0)).containsExactly(packet("RPTACK", ID));
        assertThat(after(master, from, packet("RPTC", ID + "20".repeat(294)), 0))
                .containsExactly(packet("RPTACK", ID));
    }

    @Test
    void theProofIsThatOfTheRealPrograms() {
        assertThat(PROOF).startsWith("7abf6bc8").endsWith("9b229e39");
    }

    @Test
    void aClientLogsInAgainWhenTheMasterForgetsItOrFallsSilentAndSaysGoodbye() {
        logIn();
        assertThat(after(client, STRANGER, packet("MSTNAK", ID), 0)).isEmpty();
        client.receive(new LoginPacket(LoginPacket.Word.MSTNAK, 0), PEER, clock.instant());
        logIn();
        clock.advance(Duration.ofSeconds(11));
        logIn();
        client.logOut();
        assertThat(sent).endsWith(packet("RPTCL", ID));
    }

    @Test
    void aRefusedPasswordEndsTheFirstWaitAtOnce() {
        assertThat(client.outage().patience()).isEqualTo(Duration.ofSeconds(30));
        after(client, PEER, null, 0);
        after(client, PEER, packet("RPTACK", SALT), 0);
        assertThat(after(client, PEER, packet("MSTNAK", ID), 9)).isEmpty();
        assertThat(client.outage())
                .isEqualTo(new Outage("the master localhost:1 refuses the password", Duration.ZERO, false));
    }

    @Test
    void aMasterKeepsItsHotspotUntilAnotherLoginIsComplete() {
        admit(PEER);
        assertThat(after(master, PEER, packet("RPTO", ID + "41"), 0)).containsExactly(packet("RPTACK", ID));
        assertThat(after(master, STRANGER, packet("RPTPING", ID), 0)).containsExactly(packet("MSTNAK", ID));
        after(master, STRANGER, packet("RPTL", ID), 0);
        assertThat(after(master, STRANGER, packet("RPTC", ID + "20".repeat(294)), 0))
                .containsExactly(packet("MSTNAK", ID));
        after(master, STRANGER, packet("RPTCL", ID), 20);
        assertThat(after(master, PEER, packet("RPTPING", ID), 20)).containsExactly(packet("MSTPONG", ID));
        admit(STRANGER);
        assertThat(master.peer().address()).isEqualTo(STRANGER);
        after(master, PEER, null, 25);
        assertThat(master.peer()).isNull();
    }

    @Test
    void guessesAreRefusedAndThenIgnoredForAWhile() {
        admit(PEER);
        int refusals = 0;
        for (int i = 0; i < 100; i++) {
            after(master, STRANGER, packet("RPTL", ID), 0);
            refusals += Collections.frequency(
                    after(master, STRANGER, packet("RPTK", ID + "00".repeat(32)), 0), packet("MSTNAK", ID));
        }
        assertThat(refusals).isEqualTo(5);
        assertThat(warnings).singleElement().asString().contains("password");
        clock.advance(Duration.ofSeconds(10));
        admit(PEER);
        master.logOut();
        assertThat(sent).endsWith(packet("MSTCL", ID));
    }

    @Test
    void aPongProvesOnlyThatTheMasterWasThereWhenItsPingLeft() {
        logIn();
        Instant pinged = clock.instant();
        Instant offAir = pinged.plusSeconds(2);
        client.probeAfter(offAir);
        assertThat(client.tick(pinged)).isEqualTo(offAir);
        assertThat(after(client, PEER, null, 1)).isEmpty();
        assertThat(after(client, PEER, packet("MSTPONG", ID), 1)).containsExactly(packet("RPTPING", ID));
        assertThat(client.aliveAt()).isEqualTo(pinged);
        assertThat(after(client, PEER, packet("MSTPONG", ID), 4)).isEmpty();
        assertThat(client.aliveAt()).isEqualTo(offAir);
    }

    @Test
    void aLoginThatIsMadeAgainIsAnotherPeer() {
        admit(PEER);
        Login.Peer hotspot = master.peer();
        after(master, PEER, null, 7);
        after(master, PEER, packet("RPTPING", ID), 1);
        assertThat(master.aliveAt()).isEqualTo(FakeClock.START.plusSeconds(7));
        assertThat(master.peer()).isEqualTo(hotspot);
        admit(PEER);
        assertThat(master.peer()).isNotEqualTo(hotspot);
        logIn();
        Login.Peer first = client.peer();
        client.receive(new LoginPacket(LoginPacket.Word.MSTNAK, 0), PEER, clock.instant());
        logIn();
        assertThat(client.peer()).isNotEqualTo(first);
    }

    @Test
    void byte97OfTheConfigurationSaysSimplex() {
        admit(PEER);
        assertThat(master.peer().simplex()).isFalse();
        after(master, PEER, packet("RPTL", ID), 0);
        after(master, PEER, packet("RPTK", ID + PROOF), 0);
        after(master, PEER, packet("RPTC", ID + "20".repeat(97 - 8) + "34" + "20".repeat(204)), 0);
        assertThat(master.peer().simplex()).isTrue();
    }

    @Test
    void aHotspotsWrongPasswordEndsTheWaitUntilThatHotspotFallsSilent() {
        after(master, PEER, packet("RPTL", ID), 0);
        after(master, PEER, packet("RPTK", ID + "00".repeat(32)), 24);
        assertThat(master.outage().cause()).contains("password is wrong");
        assertThat(master.outage().patience()).isZero();
        assertThat(master.tick(clock.instant())).isEqualTo(FakeClock.START.plusSeconds(25));
        after(master, PEER, null, 1);
        assertThat(master.outage().isRoutine()).isTrue();
    }

    @Test
    void aGatewayThatLogsInForTrunkingIsNamedAsTheCause() {
        after(master, PEER, packet("DTCL", ID), 0);

        assertThat(master.outage().cause()).contains("set up for trunking", "TrunkingEnabled=0");
        assertThat(master.peer()).isNull();
    }

    @Test
    void afterAMasterHasReturnedItsHotspotsGetTimeToLogInAgain() {
        logIn();
        assertThat(client.isSettling(clock.instant())).isFalse();
        client.receive(new LoginPacket(LoginPacket.Word.MSTNAK, 0), PEER, clock.instant());
        logIn();
        assertThat(client.isSettling(clock.instant().plusSeconds(10))).isTrue();
        assertThat(client.isSettling(clock.instant().plusSeconds(25))).isFalse();
    }
}

package tms.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.Arrays;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.Bytes;
import tms.link.Sockets;
import tms.position.FixDetails;
import tms.position.Lrrp;
import tms.position.LrrpWriter;
import tms.position.Point;

/** LRRP's port is fixed, so each test has loopback addresses of its own. */
class LocateTest extends LoopbackSite {
    private static final Point SYDNEY = new Point(-33.85678, 151.2153);
    private static final FixDetails DETAILS =
            new FixDetails(4.5, -2.25, 36.0, 90, Instant.parse("2026-03-01T06:05:04Z"));

    private int id;
    private InetSocketAddress pc;
    private String bind;
    private DatagramSocket tracker;

    @BeforeEach
    void switchOn() throws IOException {
        id = port << 8 | 2;
        pc = Sockets.address(127 << 24 | port << 8 | 1, Lrrp.PORT);
        bind = " --bind " + pc.getHostString() + " ";
        tracker = new DatagramSocket(Sockets.address(127 << 24 | id, Lrrp.PORT));
        tracker.setSoTimeout(20_000);
    }

    @AfterEach
    void switchOff() {
        tracker.close();
    }

    private Background locate(String options) {
        return start("locate --no-pace" + bind + options + " " + id);
    }

    private byte[] receive() throws IOException {
        var packet = new DatagramPacket(new byte[100], 100);
        tracker.receive(packet);
        assertThat(packet.getSocketAddress()).isEqualTo(pc);
        return Arrays.copyOf(packet.getData(), packet.getLength());
    }

    private String requestId() throws IOException {
        return Lrrp.decodeOrNull(receive()).id();
    }

    private void send(byte[] payload) throws IOException {
        tracker.send(new DatagramPacket(payload, payload.length, pc));
    }

    private Run heard(String options) {
        return Run.in(home, ("heard --cai 127 " + options).split(" "));
    }

    @Test
    void onlyTheAnswerWithItsIdCountsAndARetryKeepsThat() throws Exception {
        Background command = locate("--json --timeout 0.3 --retries 50");
        String first = requestId();
        send(LrrpWriter.report(Lrrp.Type.ANSWER, "00000001", new Point(1, 2), DETAILS));
        send(LrrpWriter.report(Lrrp.Type.PERIODIC_REPORT, first, new Point(1, 2), DETAILS));
        assertThat(requestId()).isEqualTo(first);
        send(LrrpWriter.report(Lrrp.Type.ANSWER, first, SYDNEY, DETAILS));

        Run run = command.finish();
        assertThat(run.code()).isZero();
        assertThat(run.out()).startsWith("{\"target\":\"" + id + "\",\"to\":" + id + """
                ,"status":"located","latitude":-33.85678,"longitude":151.2153,"accuracy_m":4.5,"altitude_m":-2.25,\
                "speed_kmh":36,"heading":90,"fix_time":"2026-03-01T06:05:04Z",\
                """);
        assertThat(heard("--json").columns("latitude"))
                .as("nothing is kept without a listener")
                .containsExactly("-");
    }

    @Test
    void noFixIsAnAnswerAndSilenceIsNot() throws Exception {
        Background command = locate("--json");
        send(LrrpWriter.result(Lrrp.Type.ANSWER, requestId(), 0x10));

        assertThat(command.finish().columns("status", "error", "attempts"))
                .containsExactly("no_fix no fix yet (code 0x10) 1");
        Run silent = locate("--json --timeout 0.05 --retries 1").finish();
        assertThat(silent.columns("status", "attempts")).containsExactly("silent 2");
        assertThat(silent.code()).isEqualTo(1);
    }

    @Test
    void periodicReportsAreStoppedAndThenStarted() throws Exception {
        Background command = locate("--every 5m");
        assertThat(Bytes.hex(receive())).isEqualTo("0f062204746d7301");
        send(Bytes.of("11082204746d73013713"));
        assertThat(Bytes.hex(receive())).isEqualTo("090e2204746d7301515462573431822c");
        send(Bytes.of("0b072204746d730138"));

        Run run = command.finish();
        assertThat(run.out()).isEqualTo(id + "  accepted\n");
        assertThat(run.err()).contains("reports from 1 radio every 300 s take 0.2 % of the channel");
    }

    @Test
    void aListenerKeepsTheLastFixAndLetsLocateWorkBesideIt() throws Exception {
        Background listener = listen("--positions" + bind);
        send(LrrpWriter.report(Lrrp.Type.PERIODIC_REPORT, "000007", new Point(1, 2), FixDetails.NONE));
        Background command = locate("--retries 0");
        send(LrrpWriter.report(Lrrp.Type.ANSWER, requestId(), SYDNEY, DETAILS));
        assertThat(command.finish().out())
                .startsWith(
                        id + "  located  -33.85678, 151.21530  within 5 m  altitude -2 m  36 km/h heading 90  fix ");
        send(LrrpWriter.result(Lrrp.Type.PERIODIC_REPORT, "000007", 0x10));
        send(Bytes.of("0d0f22"));

        assertThat(listener.awaitError("a malformed position").stop().columns("type", "from", "latitude", "error"))
                .containsExactly(
                        "position " + id + " 1 -",
                        "position " + id + " -33.85678 -",
                        "position " + id + " - no fix yet (code 0x10)");
        assertThat(heard("--json").columns("latitude", "longitude", "fix_time"))
                .containsExactly("-33.85678 151.2153 2026-03-01T06:05:04Z");
        assertThat(heard("--geojson").out()).isEqualTo("""
                {"type":"FeatureCollection","features":[{"type":"Feature","geometry":{"type":"Point","coordinates":[151.2153,-33.85678]},\
                "properties":{"from":%d,"fix_time":"2026-03-01T06:05:04Z"}}]}
                """.formatted(id));
    }

    @Test
    void aListenerWithoutTheOptionLeavesThePortFreeAndKeepsNothing() throws Exception {
        Background listener = listen(bind.strip());
        new DatagramSocket(pc).close();
        Background command = locate("--json");
        send(LrrpWriter.report(Lrrp.Type.ANSWER, requestId(), SYDNEY, DETAILS));

        assertThat(command.finish().columns("status")).containsExactly("located");
        assertThat(listener.stop().out()).isEmpty();
        assertThat(heard("--geojson").out()).isEqualTo("{\"type\":\"FeatureCollection\",\"features\":[]}\n");
    }

    @Test
    void simulatedRadiosAnswerUnlessTheyAreOff() {
        Run run = Run.in(home, "locate --sim --json --no-pace --sim-off 2 --timeout 0.5 --retries 0 1,2".split(" "));

        assertThat(run.columns("to", "status")).containsExactly("1 located", "2 silent");
    }

    @ParameterizedTest
    @CsvSource({
        "--sim tg:9, talkgroup",
        "--sim --every 60 1-100, '110.0 % of the channel, which is more than --duty 25'",
        "--sim --every 60 1-100, --every 264s",
        "--sim --every 90.5 1, whole seconds",
        "--sim --every 5m --stop 1, means nothing with --stop",
        "--dry-run --hotspot 127.0.0.1:62031 --id 1 2, hotspot"
    })
    void whatCannotWorkIsRefused(String words, String cause) {
        Run.in(home, ("locate " + words).split(" ")).assertRefused(cause);
    }
}

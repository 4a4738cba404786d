package tms.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.link.Sockets;
import tms.position.FixDetails;
import tms.position.Lrrp;
import tms.position.LrrpWriter;
import tms.position.Point;
import tms.protocol.Text;

/** Runs the manual's scripts as they are printed. */
@EnabledOnOs(OS.LINUX)
class RecipesIT {
    @TempDir
    Path home;

    private Shell shell;

    @BeforeEach
    void open() throws IOException {
        shell = new Shell(home);
    }

    @AfterEach
    void close() {
        shell.close();
    }

    private void save(String name, String content) throws IOException {
        Path file = home.resolve(name);
        Files.createDirectories(file.getParent());
        assertThat(Files.writeString(file, content).toFile().setExecutable(true))
                .isTrue();
    }

    private void recipe(String heading, String name) throws IOException {
        save(name, Manual.script(heading));
    }

    @Test
    void theAlarmLogLosesNoLineWithStrayBytes() throws Exception {
        save(".config/tms/tms.properties", "send.sim=true\nno-pace=true\n");
        save("alarms.log", "ALARM old\n");
        recipe("An alarm log", "follow");
        Shell.Job job = shell.script(". ./follow").awaitError("simulation");
        Files.writeString(
                home.resolve("alarms.log"),
                "fine\nALARM Kühler\nALARM \0pump\n",
                ISO_8859_1,
                StandardOpenOption.APPEND);
        Shell.await(() -> Files.readAllLines(job.out()).size() == 2);
        assertThat(Files.readString(job.out())).contains("ALARM K\uFFFDhler", "ALARM pump");
    }

    @Test
    void theMenuBotAnswers() throws Exception {
        recipe("A menu bot", "menu.sh");
        try (var radio = new LoopbackRadio(2, shell.port)) {
            shell.start("listen --exec ./menu.sh --reply").awaitError("Listening");
            radio.send(new Text(1, false, "", "", "3"));
            assertThat(radio.acknowledge().body()).isEqualTo("You are radio 2");
        }
    }

    @Test
    void theDailyBroadcastTriesOnlyItsFailuresAgain() throws Exception {
        save(
                ".config/tms/tms.properties",
                "send.sim=true\nsend.sim-off=102\nsend.timeout=1\nretries=0\nno-pace=true\n");
        save("bin/sleep", "#!/bin/sh\necho send.sim=true > .config/tms/tms.properties\n");
        save("shift.csv", "101\n102\n");
        recipe("A daily broadcast", "muster.sh");
        Run run = shell.script("./muster.sh").finish();
        assertThat(run.code()).isZero();
        assertThat(shell.script("cat muster-*-retry.jsonl").finish().columns("to", "status"))
                .containsExactly("102 delivered");
        assertThat(shell.script("cat muster-*[0-9].jsonl").finish().columns("to", "status"))
                .containsExactlyInAnyOrder("101 delivered", "102 unconfirmed");
    }

    @Test
    void aNotificationWaitsForItsRadio() throws Exception {
        recipe("A notification", "notify-radio");
        assertThat(shell.script("./notify-radio 2 '--disk 100%s full' '$(x)' && ./notify-radio 2 Alone")
                        .finish()
                        .code())
                .isZero();
        try (var radio = new LoopbackRadio(2, shell.port)) {
            shell.start("outbox run");
            assertThat(radio.acknowledge().body()).isEqualTo("--disk 100%s full: $(x)");
            assertThat(radio.acknowledge().body()).isEqualTo("Alone");
        }
    }

    @Test
    void onlyAnAllowedAddressGetsMailAndNoTextBecomesAHeader() throws Exception {
        assumeTrue(shell.script("command -v curl").finish().code() == 0, "curl is installed");
        try (var server = new FakeMailServer();
                var radio = new LoopbackRadio(2, shell.port)) {
            save("mail-out", Manual.script("E-mail from a radio").replace(":25)", ":" + server.port() + ")"));
            shell.start("listen --exec ./mail-out").awaitError("Listening");
            radio.send(new Text(1, false, "other@example.org", "", "a"));
            radio.send(new Text(2, false, "shift@example.org\r\nBcc: other@example.org", "", "b"));
            radio.send(new Text(3, false, "", "", "c"));
            radio.send(new Text(4, false, "shift@example.org", "Bcc: x", "Tür\n.\nQUIT"));

            List<String> lines = server.receive();
            assertThat(lines)
                    .filteredOn(line -> line.startsWith("RCPT"))
                    .containsExactly("RCPT TO:<shift@example.org>");
            assertThat(lines).contains("Subject: From radio 2").noneMatch(line -> line.startsWith("Bcc"));
            String body = lines.get(lines.indexOf("") + 1);
            assertThat(new String(Base64.getDecoder().decode(body), UTF_8)).isEqualTo("Bcc: x: Tür\n.\nQUIT");
        }
    }

    @ParameterizedTest
    @CsvSource({"550, 1", "450, 75"})
    void mailIsTriedAgainOnlyIfTheServerMayYetTakeIt(int reply, int exitCode) throws Exception {
        assumeTrue(shell.script("command -v curl").finish().code() == 0, "curl is installed");
        try (var server = new FakeMailServer()) {
            save("mail-out", Manual.script("E-mail from a radio").replace(":25)", ":" + server.port() + ")"));
            Shell.Job hook = shell.script("echo Hi | TMS_MSG_ADDRESS=shift@example.org ./mail-out");
            server.refuseRecipient(reply);

            assertThat(hook.finish().code()).isEqualTo(exitCode);
        }
    }

    @ParameterizedTest
    @CsvSource({"unanswered, ringing", "answered, ''"})
    void theManagerIsPhonedOnlyIfNobodyAnswers(String status, String output) throws Exception {
        recipe("When nobody answers", "ended");
        save("bin/phone-the-manager", "#!/bin/sh\nprintf ringing\n");

        assertThat(shell.script("TMS_QUESTION_STATUS=" + status + " ./ended").finish())
                .isEqualTo(new Run(0, output, ""));
    }

    @Test
    void traccarGetsEachFixAndNothingElse() throws Exception {
        assumeTrue(shell.script("command -v curl && command -v jq").finish().code() == 0, "curl and jq are installed");
        InetSocketAddress pc = Sockets.address(127 << 24 | shell.port << 8 | 1, Lrrp.PORT);
        shell.environment.put("TMS_BIND", pc.getHostString());
        var fix = new FixDetails(null, null, null, null, Instant.ofEpochSecond(1_800_000_000));
        try (var traccar = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                var radio = new DatagramSocket(Sockets.address(127 << 24 | 1234, 0))) {
            traccar.setSoTimeout(60_000);
            save("to-traccar", Manual.script("Positions to Traccar").replace(":5055", ":" + traccar.getLocalPort()));
            shell.script("./to-traccar").awaitError("Listening");
            for (byte[] report : List.of(
                    LrrpWriter.result(Lrrp.Type.PERIODIC_REPORT, "01", 0x10),
                    LrrpWriter.report(Lrrp.Type.PERIODIC_REPORT, "01", new Point(-33.5, 151.25), fix),
                    LrrpWriter.report(Lrrp.Type.PERIODIC_REPORT, "01", new Point(1, -2), FixDetails.NONE))) {
                radio.send(new DatagramPacket(report, report.length, pc));
            }

            assertThat(requestLine(traccar))
                    .isEqualTo("GET /?id=1234&lat=-33.5&lon=151.25&timestamp=1800000000 HTTP/1.1");
            assertThat(requestLine(traccar)).matches("GET /\\?id=1234&lat=1&lon=-2&timestamp=\\d{10} HTTP/1.1");
        }
    }

    private static String requestLine(ServerSocket server) throws IOException {
        try (Socket client = server.accept()) {
            String line = new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8)).readLine();
            client.getOutputStream().write("HTTP/1.1 200 OK\r\nContent-Length: 0\r\n\r\n".getBytes(UTF_8));
            return line;
        }
    }

    @Test
    void mqttGoesBothWays() throws Exception {
        shell.environment.put(
                "PATH", home + "/bin:" + Shell.LAUNCHER.getParent() + ":" + System.getenv("PATH") + ":/usr/sbin");
        assumeTrue(
                shell.script("command -v mosquitto && command -v mosquitto_sub")
                                .finish()
                                .code()
                        == 0,
                "Mosquitto is installed");
        save("broker.conf", "listener " + shell.port + " 127.0.0.1\nallow_anonymous true\nlog_type all\n");
        save(".config/mosquitto_sub", "-p " + shell.port + "\n");
        save(".config/mosquitto_pub", "-p " + shell.port + "\n");
        recipe("MQTT", "bridge");
        try (var radio = new LoopbackRadio(1234, shell.port)) {
            Shell.Job bridge = shell.script("./bridge").awaitError("Listening");
            radio.send(new Text(1, false, "", "", "-t Filling"));
            bridge.awaitError("it is run again");
            // The hook is held while the broker starts, so that the reader is there before it publishes.
            save("bin/mosquitto_pub", "#!/bin/sh\n[ -e ready ] || exit 1\nPATH=${PATH#*:} exec mosquitto_pub \"$@\"\n");
            Shell.Job broker = shell.script("exec mosquitto -c broker.conf").awaitError("running");
            Shell.Job reader = shell.script("mosquitto_sub -h 127.0.0.1 -v -t 'radio/in/#' -C 1");
            broker.awaitError("radio/in/#").awaitError("radio/out");
            save("ready", "");
            shell.script("mosquitto_pub -h 127.0.0.1 -r -q 1 -t radio/out -m 'Tank low'");
            assertThat(radio.acknowledge().body()).isEqualTo("Tank low");
            assertThat(reader.finish().out()).isEqualTo("radio/in/1234 -t Filling\n");

            bridge.process()
                    .descendants()
                    .filter(child -> child.info().command().orElse("").endsWith("mosquitto_sub"))
                    .forEach(ProcessHandle::destroyForcibly);
            broker.awaitError("tms-bridge closed its connection");
            shell.script("mosquitto_pub -h 127.0.0.1 -q 1 -t radio/out -m 'Tank empty'");
            assertThat(radio.acknowledge().body()).isEqualTo("Tank empty");
            assertThat(radio.receive(1000)).as("the retained message again").isNull();
        }
    }
}

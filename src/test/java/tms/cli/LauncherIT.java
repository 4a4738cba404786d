package tms.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarFile;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tms.protocol.Pdu;
import tms.protocol.Text;

@EnabledOnOs(OS.LINUX)
class LauncherIT {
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

    @ParameterizedTest
    @ValueSource(strings = {"LC_ALL=C", "LANG=xx_XX.UTF-8", "X=1"})
    void aTextCrossesLoopbackThroughASymlinkInAnyLocale(String locale) throws Exception {
        Shell.Job radio =
                shell.start("listen --json --count 2 --bind 127.0.4.210").awaitError("Listening");
        Files.createSymbolicLink(Files.createDirectory(home.resolve("my bin")).resolve("tms"), Shell.LAUNCHER);
        String send = locale + " 'my bin/tms' send --json 1234 \"$(printf 'S\\303\\274d')\"";
        assertThat(shell.script(send + " && " + send).finish().columns("status"))
                .containsExactly("delivered", "delivered");
        assertThat(radio.finish().columns("from", "text")).containsExactly("1 Süd", "1 Süd");
    }

    @Test
    void silenceNamesForwardToPcAndIcmpEndsTheWait() throws Exception {
        try (var radio = new LoopbackRadio(2, shell.port)) {
            Run run = shell.tms("send --json --timeout 0.5 --retries 0 2,3 Hi");
            assertThat(run.columns("to", "status")).containsExactlyInAnyOrder("2 unconfirmed", "3 unreachable");
            assertThat(run.code() + run.err()).startsWith("1").contains("Forward to PC");
            assertThat(radio.receive()).isInstanceOf(Text.class);
        }
    }

    @Test
    void aStoppedRunReportsEveryMessageAndResumesWithItsNumber() throws Exception {
        try (var radio = new LoopbackRadio(2, shell.port)) {
            Files.writeString(home.resolve("list"), "2,one\n2,two\n");
            Shell.Job sender = shell.start("send --json --file list");
            Pdu first = radio.receive();
            sender.process().destroy();
            Run stopped = sender.finish();
            assertThat(stopped.columns("status")).containsExactly("unconfirmed", "not_sent");
            assertThat(stopped.code()).isEqualTo(1);

            Shell.Job resumed = shell.start("send --no-pace --file " + sender.out());
            assertThat(radio.acknowledge()).isEqualTo(first);
            assertThat(radio.acknowledge().body()).isEqualTo("two");
            assertThat(resumed.finish().code()).isZero();
        }
    }

    @Test
    void aFullDiskStopsAListenerWithNothingAcknowledged() throws Exception {
        try (var radio = new LoopbackRadio(2, shell.port)) {
            Shell.Job listener = shell.start("listen >/dev/full").awaitError("Listening");
            radio.send(new Text(1, true, "", "", "Hi"));
            assertThat(listener.finish().code()).isEqualTo(3);
            assertThat(radio.receive(100)).isNull();
        }
    }

    @Test
    void aClosedPipeEndsTheRunQuietly() throws Exception {
        assertThat(shell.script("\"$TMS\" id2ip 1-100000 | head -1").finish()).isEqualTo(new Run(0, "127.0.0.1\n", ""));
    }

    @Test
    void aForeignHolderOfThePortIsAFault() throws Exception {
        try (var other = new LoopbackRadio(1, shell.port)) {
            Run run = shell.tms("send 2 Hi");
            assertThat(run.code() + run.err()).startsWith("3").contains("--local-port");
            assertThat(shell.tms("doctor --json").columns("check", "status")).contains("port " + shell.port + " fail");
            assertThat(other.receive(1)).isNull();
        }
        assertThat(shell.tms("doctor").code()).isZero();
    }

    @Test
    void withoutStateOrNativeCodeItStillSends() throws Exception {
        shell.environment.put("XDG_STATE_HOME", "/dev/null/state");
        shell.environment.put("TMS_JAVA_OPTS", "-Djna.nounpack=true -Djna.nosys=true");
        try (var radio = new LoopbackRadio(2, shell.port)) {
            Shell.Job sender = shell.start("send --json 2 Hi");
            radio.acknowledge();
            assertThat(sender.finish().columns("status")).containsExactly("delivered");
        }
    }

    @Test
    void theSerialLibraryLeavesNothingInTheTemporaryDirectory() throws Exception {
        Path temporary = Files.createDirectory(home.resolve("tmp"));
        shell.environment.put("TMS_JAVA_OPTS", "-Djava.io.tmpdir=" + temporary + " -Duser.home=" + temporary);
        assertThat(shell.tms("page --device /dev/null --check").err()).contains("cannot open the serial port");
        assertThat(temporary).isEmptyDirectory();
    }

    @Test
    void aPingThatMayNotRunIsAFaultOfThisMachine() throws Exception {
        shell.environment.put("TMS_JAVA_OPTS", "-Djna.nounpack=true");
        Files.writeString(home.resolve("ping"), "#!/bin/sh\necho 'ping: socket: Operation not permitted'; exit 2\n")
                .toFile()
                .setExecutable(true);
        Run run = shell.script("PATH=$HOME:$PATH \"$TMS\" ping 2").finish();
        assertThat(run.code() + run.out() + run.err())
                .startsWith("3tms: cannot ping")
                .contains("not permitted");
    }

    @Test
    void aWorldOfContactsFitsASmallHeap() throws Exception {
        Files.write(
                home.resolve("user.csv"),
                IntStream.rangeClosed(0, 300_000)
                        .mapToObj(n -> n == 0
                                ? "No.,Radio ID,Callsign,Name,City,State,Country"
                                : n + "," + (1_000_000 + n) + ",XX" + n + "A,Zażółć Family" + n
                                        + ",Some Town,Some State,Some Country")
                        .toList());
        shell.environment.put("TMS_JAVA_OPTS", "-Xmx56m");
        assertThat(shell.tms("send --dry-run --json --contacts user.csv xx300000a Hi")
                        .columns("to", "name"))
                .containsExactly("1300000 Zażółć Family300000");
    }

    @Test
    void aDamagedArchiveBreaksNothing() throws Exception {
        shell.environment.put("XDG_CACHE_HOME", home.resolve("cache").toString());
        // The archive is made at the lowest priority, which on a busy machine takes any time.
        Files.writeString(
                        Files.createDirectories(home.resolve("bin")).resolve("nice"),
                        "#!/bin/sh\nshift 2\nexec \"$@\"\n")
                .toFile()
                .setExecutable(true);
        var expected = new Run(0, "127.0.0.1\n127.0.0.1\n", "");
        assertThat(shell.script("\"$TMS\" id2ip 1 & \"$TMS\" id2ip 1; wait").finish())
                .isEqualTo(expected);
        Shell.await(() -> shell.script("find cache -name made | grep -v lock && ! find cache -name lock | grep .")
                        .finish()
                        .code()
                == 0);
        String damage =
                "for f in $(find cache -name '*.jsa'); do chmod u+w $f; dd if=/dev/urandom of=$f bs=4k seek=100 count=2000 conv=notrunc 2>/dev/null;"
                        + " touch -r ${f%/*}/made $f; done";
        assertThat(shell.script("\"$TMS\" id2ip 1; " + damage + "; \"$TMS\" id2ip 1")
                        .finish())
                .isEqualTo(expected);
        assertThat(shell.tms("send --dry-run 1 Hi").code()).isZero();
    }

    @Test
    void theVerboseLogTellsTheStoryHidesACommandsArgumentsAndCanBeDecoded() throws Exception {
        try (var radio = new LoopbackRadio(2, shell.port)) {
            Shell.Job listener =
                    shell.start("listen -v --exec 'true -P hunter2'").awaitError("Listening");
            Shell.Job sender = shell.start("send -v --seq 5 2 Hi");
            radio.acknowledge();
            assertThat(sender.finish().err())
                    .contains(
                            "tms 0.5.0 send",
                            "Java ",
                            "--seq is '5', from the command line",
                            "--cai is '127', from TMS_CAI")
                    .contains("another tms owns the port", "waiting 19.3 s for the answer")
                    .contains("datagram out to 127.0.0.2 port " + shell.port + ": 000ce00085040d000a0048006900")
                    .contains("datagram in from 127.0.0.2 port " + shell.port + ": 00039f0005");
            assertThat(Files.readString(listener.err()))
                    .contains("--exec is 'true ...'")
                    .doesNotContain("hunter2");
            assertThat(shell.tms("decode --json " + sender.err()).columns("type", "from", "to", "seq"))
                    .containsExactly("text - 2 5", "ack 2 - 5");
        }
    }

    @Test
    void thePublishedJarHoldsOnlyThePublicPackagesAndNeedsNoOther() throws Exception {
        Path library = Path.of("target/tms-0.5.0.jar").toAbsolutePath();
        try (var jar = new JarFile(library.toFile())) {
            assertThat(jar.getManifest().getMainAttributes().getValue("Automatic-Module-Name"))
                    .isEqualTo("tms");
            assertThat(jar.stream().map(Object::toString))
                    .allMatch(name -> name.matches("tms/((protocol|air)/.*)?|META-INF/.*"));
        }
        String example = Files.readString(Path.of("docs/library.md")).replaceAll("(?s).*```java\n|```.*", "");
        Files.writeString(home.resolve("Example.java"), example);
        Run run = shell.script("java -cp " + library + " Example.java").finish();
        assertThat(run.out()).as(run.err()).endsWith("body=Hi]\n");
        assertThat(Path.of("target/tms-0.5.0-sources.jar")).exists();
        assertThat(Path.of("target/tms-0.5.0-javadoc.jar")).exists();
    }

    @Test
    void aPastedByteIsNoFolderOfTheSameName() throws Exception {
        Files.createDirectory(home.resolve("bf"));

        assertThat(shell.tms("decode --json 00 03 bf 00 08").columns("type", "seq"))
                .containsExactly("ack 8");
    }

    @Test
    void aLocaleThatIsNotInstalledLosesNoLetterOfAPathOrOfAHooksVariable() throws Exception {
        shell.environment.put("LANG", "xx_XX.UTF-8");
        Files.createDirectories(home.resolve(".config/tms"));
        Files.writeString(home.resolve(".config/tms/tms.properties"), "contacts=Łódź.csv\n");
        Files.writeString(home.resolve("hook"), "#!/bin/sh\nprintf %s \"$TMS_MSG_SUBJECT\" > subject\n");
        String setUp =
                "chmod +x hook; printf 'name,id\\nGate,2\\n' > \".config/tms/$(cut -d= -f2 .config/tms/tms.properties)\"";
        try (var radio = new LoopbackRadio(2, shell.port)) {
            Shell.Job listener = shell.script(setUp + "; exec \"$TMS\" listen --json --count 1 --exec ./hook")
                    .awaitError("Listening");
            radio.send(new Text(1, false, "", "Łódź", "Hi"));
            assertThat(listener.finish().columns("from_name")).containsExactly("Gate");
            assertThat(home.resolve("subject")).usingCharset(UTF_8).hasContent("Łódź");
        }
    }

    @ParameterizedTest
    @CsvSource({"11.0.22, release", "1.8.0_312, elsewhere"})
    void anOldJavaIsNamedWhetherOrNotItHasAReleaseFile(String version, String releaseFile) throws Exception {
        Files.createDirectories(home.resolve("jdk/bin"));
        Files.writeString(home.resolve("jdk/" + releaseFile), "JAVA_VERSION=\"" + version + "\"\n");
        Path java = Files.writeString(
                home.resolve("jdk/bin/java"), "#!/bin/sh\necho 'openjdk version \"" + version + "\" 2024' >&2\n");
        java.toFile().setExecutable(true);
        shell.environment.put("JAVA_HOME", home.resolve("jdk").toString());
        Run run = shell.tms("id2ip 1");
        assertThat(run.code() + run.err()).startsWith("3tms: needs Java 17").contains("is Java " + version);
    }

    @Test
    void doctorAsksThePortsOwnerWhetherItCanPing() throws Exception {
        Files.writeString(home.resolve("ping"), "#!/bin/sh\necho 'ping: socket: Operation not permitted'; exit 2\n")
                .toFile()
                .setExecutable(true);
        shell.script("TMS_JAVA_OPTS=-Djna.nounpack=true PATH=$HOME:$PATH exec \"$TMS\" listen")
                .awaitError("Listening");
        assertThat(shell.tms("doctor --json").columns("check", "status", "detail"))
                .anyMatch(row -> row.startsWith("ICMP warn the tms that owns the port says: cannot ping"));
    }

    @Test
    void aJavaThatIsMissingOrCannotStartKeepsAMail() throws Exception {
        assertThat(shell.script("TMS_JAVA_OPTS=-Xmx1k \"$TMS\" mail 2 </dev/null")
                        .finish()
                        .code())
                .isEqualTo(75);
        assertThat(shell.script("JAVA_HOME= PATH=/nowhere \"$TMS\" mail 2 </dev/null")
                        .finish()
                        .code())
                .isEqualTo(75);
        assertThat(shell.tms("mail 2 </dev/null").code()).isEqualTo(65);
        assertThat(shell.script("echo 'Subject: Hi' | \"$TMS\" mail 2").finish().code())
                .isZero();
    }

    @Test
    void aHookGetsTheAddressEscapedAndNeverTheToken() throws Exception {
        shell.environment.put("TMS_HTTP_TOKEN", "5f1c0e7a9b3d4c62");
        try (var radio = new LoopbackRadio(2, shell.port)) {
            Shell.Job listener =
                    shell.start("listen -v --http 0 --count 1 --exec env").awaitError("Listening");
            radio.send(new Text(1, false, "a\r\n\0b", "", "Hi"));

            assertThat(listener.finish().err())
                    .contains("TMS_MSG_ADDRESS=a\\r\\n\\u0000b")
                    .doesNotContain("5f1c0e7a9b3d4c62");
        }
    }

    @Test
    void theJarAndThePackageCarryTheNoticeOfEachBundledLibrary() throws IOException {
        String list = Files.readString(Path.of("target/copyright"));
        try (var jar = new JarFile("target/lib/tms.jar")) {
            List<String> notices = Pattern.compile("META-INF/[\\w./-]+\\w")
                    .matcher(list)
                    .results()
                    .map(MatchResult::group)
                    .toList();
            assertThat(notices).hasSizeGreaterThan(5).allMatch(name -> jar.getEntry(name) != null);
        }
        Matcher bundled = Pattern.compile(
                        "<artifactId>([\\w-]+)</artifactId>\\s*<version>[^<]+</version>\\s*<optional>")
                .matcher(Files.readString(Path.of("pom.xml")));
        assertThat(list).contains(bundled.results().map(found -> found.group(1)).toList());
    }
}

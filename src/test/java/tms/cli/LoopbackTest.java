package tms.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import tms.protocol.Ack;
import tms.protocol.Pdu;
import tms.protocol.Text;
import tms.sharing.PresenceFile;
import tms.system.StateFolder;

/** Whole commands within this process, over real sockets. No talkgroup and no address outside loopback appears here. */
@EnabledOnOs(OS.LINUX)
class LoopbackTest extends LoopbackSite {
    private static final Text TEXT = new Text(5, true, "", "", "On site");

    private void awaitDeliverer(Path state) throws Exception {
        Shell.await(() -> !PresenceFile.running(new StateFolder(state)).isEmpty());
    }

    private Background deliverer(String options) throws Exception {
        Background listener = listen(options);
        awaitDeliverer(home.resolve(".local/state/tms"));
        return listener;
    }

    @Test
    void aListIsSentAndSummedUp() throws Exception {
        Background sender = start("send --json --no-pace --timeout 0.2 --retries 1 2,3,127.0.0.2 Hi");
        radio.acknowledge();
        Run run = sender.finish();

        assertThat(run.columns("to", "status", "attempts"))
                .containsExactlyInAnyOrder("2 delivered 1", "3 unreachable 2");
        assertThat(run.code() + run.err()).isEqualTo("12 messages: 1 delivered, 1 unreachable\n");
    }

    @Test
    void aStreamGoesOnPastABadLineAndItsFirstTextHasTheChosenNumber() throws Exception {
        Background sender = start(
                "send --json --no-pace --seq 7 --no-split --max-length 5 --lines 2", "one\n\nfar too long\ntwo\n", "");
        assertThat(List.of(radio.acknowledge(), radio.acknowledge()))
                .containsExactly(new Text(7, true, "", "", "one"), new Text(8, true, "", "", "two"));
        Run run = sender.finish();

        assertThat(run.code() + run.err())
                .startsWith("1tms: line 3 was not sent")
                .endsWith("3 messages: 2 delivered, 1 not_sent\n");
    }

    @Test
    void aDryRunSendsNothing() throws Exception {
        Run stream = start("send --json --dry-run --lines --no-split --max-length 5 2", "one\nfar too long\n", "")
                .finish();
        Run list = tms("send --json --dry-run 2-21 Hi");

        assertThat(stream.code() + " " + stream.columns("status")).isEqualTo("1 [not_sent]");
        assertThat(start("send --dry-run --lines 2", "one\n", "").finish().code())
                .isZero();
        assertThat(list.code() + list.err())
                .isEqualTo(
                        "0Dry run: 20 messages, 10.8 s of airtime, about 27.0 s at this duty without retries. Nothing was sent.\n");
        assertThat(tms("send --dry-run --no-pace 2 Hi").err()).doesNotContain("duty");
        assertThat(radio.receive(1)).isNull();
    }

    @Test
    void aStoppedRunShowsItsProgressReportsEachMessageAndIsResumed() throws Exception {
        Files.writeString(home.resolve("list"), "2,one\n2,two\n2,three\n");
        String send = "send --json --no-pace --file " + home.resolve("list");
        Background sender = start(send, "", "2");
        radio.acknowledge();
        Pdu unanswered = radio.receive();
        Run stopped =
                sender.awaitError("1/3: 1 delivered; waiting for 2: try 1 of 3").stop();
        assertThat(stopped.code() + " " + stopped.columns("status")).isEqualTo("1 [delivered, unconfirmed, not_sent]");
        Background resumed = start(send + " --except -", stopped.out(), "");

        assertThat(radio.acknowledge()).isEqualTo(unanswered);
        assertThat(radio.acknowledge().body()).isEqualTo("three");
        assertThat(resumed.finish().err()).startsWith("Skipping 1 message");
    }

    @Test
    void twoListenersBothGetATextThatIsAcknowledgedOnce() throws Exception {
        List<Background> listeners = List.of(listen("--count 1"), listen("--count 1"));
        radio.send(TEXT);
        for (Background listener : listeners) {
            assertThat(listener.finish().columns("text")).containsExactly("On site");
        }

        assertThat(radio.receiveAck()).isEqualTo(new Ack(5, false));
        assertThat(radio.receive(50)).isNull();
    }

    @Test
    void aListenerOutlivesTheSenderThatOwnedThePortAndGoesOnDelivering() throws Exception {
        Background owner = start("send --json --no-pace --max-length 30 2 " + "x".repeat(40));
        var firstPart = (Text) radio.receive();
        radio.send(TEXT);
        radio.send(new Ack(firstPart.seq(), false));
        var waiting = (Text) radio.receive(); // so the owner has met the text before anybody listens
        Background listener = deliverer("--count 1 --exec cat --reply");
        assertThat(radio.receive(50)).as("nobody was listening").isNull();
        radio.send(new Ack(waiting.seq(), false));
        assertThat(owner.finish().code()).isZero();
        tms("send --queue 2 Queued");
        assertThat(radio.acknowledge().body()).isEqualTo("Queued");
        listener.awaitError("outbox: id 1  2  delivered");
        radio.send(TEXT);

        assertThat(radio.receiveAck()).isEqualTo(new Ack(5, false));
        assertThat(radio.acknowledge().body()).isEqualTo("On site");
        assertThat(listener.finish().err()).contains("reply: 2  delivered");
    }

    @Test
    void anOwnerThatIsEndingStillTakesTheAnswerForAnotherCommand() throws Exception {
        Background owner = listen("--count 1");
        Background sender = start("send --json --no-pace 2 Hi");
        var waiting = (Text) radio.receive();
        radio.send(TEXT);
        radio.receive();
        radio.send(new Ack(waiting.seq(), false));

        assertThat(sender.finish().columns("status", "attempts")).containsExactly("delivered 1");
        assertThat(owner.finish().code()).isZero();
    }

    @Test
    void aListenerShortOfItsCountFailsAndLeavesItsHookToTheNext() throws Exception {
        Path hook = Files.writeString(home.resolve("hook"), "#!/bin/sh\n[ -e \"$0.up\" ] || exit 75\ncat\n");
        assertThat(hook.toFile().setExecutable(true)).isTrue();
        Background first = listen("--count 2 --exec " + hook);
        radio.send(TEXT);
        first.awaitError("it is run again");
        Shell.await(() -> tms("doctor --json").columns("check", "status").contains("hooks warn"));
        Run stopped = first.stop();
        assertThat(stopped.code() + stopped.err())
                .startsWith("1")
                .contains("stopped before the hook had finished with 1 text");
        Files.createFile(home.resolve("hook.up"));

        listen("--exec " + hook).awaitError("hook: 2  On site");
    }

    @Test
    void aLockedDatabaseDelaysNoAcknowledgementAndNoDirectText() throws Exception {
        tms("send --queue 3 Later");
        try (var other = DriverManager.getConnection("jdbc:sqlite:" + home.resolve(".local/state/tms/outbox.db"));
                Statement statement = other.createStatement()) {
            statement.execute("BEGIN EXCLUSIVE");
            listen("");
            radio.send(TEXT);
            assertThat(radio.receiveAck()).isEqualTo(new Ack(5, false));
            Background sender = start("send --no-pace 2 Hi");
            radio.acknowledge();
            assertThat(sender.finish().code()).isZero();
        }
    }

    @Test
    void aRunPrintsEachOutcomeAndEndsWhenNothingWaits() throws Exception {
        assertThat(tms("outbox run")).isEqualTo(new Run(0, "", ""));
        Run queued = start(
                        "send --queue --json --max-length 12 --lines 2",
                        "one\ntwo parts of a text\n" + "x".repeat(200),
                        "")
                .finish();
        assertThat(queued.code() + " " + queued.columns("id")).isEqualTo("1 [1, 2, 3, 4]");
        assertThat(queued.err()).containsOnlyOnce("nothing is running");
        assertThat(tms("send --queue --json --max-length 12 2 two_parts_of_a_text")
                        .columns("id"))
                .containsExactly("2", "3", "4");
        radio.answerAll(text -> {});
        Run run = tms("outbox run --json --no-pace");

        assertThat(run.code() + " " + run.columns("id", "status") + run.err())
                .isEqualTo("0 [1 delivered, 2 delivered, 3 delivered, 4 delivered]");
    }

    @Test
    void aRunFailsIfATextIsRejectedOrStillWaits() throws Exception {
        tms("send --queue 2 Hi");
        Background rejected = start("outbox run --json");
        radio.send(new Ack(((Text) radio.receive()).seq(), true));
        assertThat(rejected.finish().code()).isEqualTo(1);
        tms("send --queue 2 Again");
        Background waiting = start("outbox run --no-pace");
        radio.receive();

        assertThat(waiting.stop()).isEqualTo(new Run(1, "", "1 text still waits.\n"));
    }

    @Test
    void aRunBesideAListenerSeesTheOutcomeAndEndsWhenTheRestIsCancelled() throws Exception {
        Background listener = deliverer("");
        tms("send --queue 2 one");
        tms("send --queue 2 two");
        var first = (Text) radio.receive();
        Background run = start("outbox run --json --no-pace");
        Shell.await(() -> PresenceFile.running(new StateFolder(home.resolve(".local/state/tms")))
                        .size()
                == 2);
        assertThat(tms("outbox cancel --json 2").columns("status")).containsExactly("cancelled");
        radio.send(new Ack(first.seq(), false));

        assertThat(run.finish().columns("text", "status")).containsExactly("one delivered");
        assertThat(listener.stop().code()).isZero();
        assertThat(radio.receive(1)).isNull();
    }

    @Test
    void aCancelThatIsAMomentTooLateSaysDelivered() throws Exception {
        deliverer("");
        tms("send --queue 2 Hi");
        var text = (Text) radio.receive();
        Background cancel = start("outbox cancel --json 1");
        Shell.await(() -> tms("outbox --json").out().isEmpty());
        radio.send(new Ack(text.seq(), false));

        Shell.await(() -> tms("outbox --all --json").columns("status").contains("delivered"));
        assertThat(cancel.finish().columns("id")).containsExactly("1");
    }

    @Test
    void aTextThatTheListenerWouldNotHearAnsweredIsExplainedEverywhere() throws Exception {
        deliverer("");
        String why = "since its --local-port is not 9";

        assertThat(tms("send --queue --port 9 2 Hi").err()).contains(why);
        assertThat(tms("outbox").err()).contains(why);
        assertThat(tms("doctor").out()).contains(why);
        assertThat(tms("outbox run"))
                .isEqualTo(
                        new Run(1, "", "1 text still waits, since --local-port is not 9, to which radios answer.\n"));
        assertThat(tms("send --queue --no-ack 2 Hi").err()).isEmpty();
    }

    @Test
    void aTextInAPrivateFolderIsExplainedWhileTheServiceRuns() throws Exception {
        Path service = Files.createDirectories(home.resolve("var/lib/tms"));
        Files.setPosixFilePermissions(service, PosixFilePermissions.fromString("rwxrwx---"));
        String queue = "send --queue --state " + home.resolve("own") + " 2 Hi";
        assertThat(tms(queue).err()).contains("nothing is running");
        listen("");
        awaitDeliverer(service);

        assertThat(tms(queue).err()).contains("the machine's service delivers only the outbox in " + service);
    }

    @Test
    void aDamagedOutboxStopsNoListenerAndIsReportedOnce() throws Exception {
        Path state = Files.createDirectories(home.resolve(".local/state/tms"));
        Files.writeString(state.resolve("outbox.db"), "junk".repeat(2000));
        Background listener = listen("--count 1").awaitError("the outbox is held up");
        radio.send(TEXT);

        assertThat(radio.receiveAck()).isEqualTo(new Ack(5, false));
        assertThat(listener.finish().err()).containsOnlyOnce("is damaged");
    }

    @Test
    void deletingTheStateFolderLocksNobodyOut() throws Exception {
        Path state = home.resolve("a".repeat(100));
        listen("--state " + state);
        Files.move(state, home.resolve("gone"));
        Shell.await(() -> !new StateFolder(state).list("", ".sock").isEmpty());
        Background sender = start("send --json --no-pace --state " + state + " 2 Hi");
        radio.acknowledge();

        assertThat(sender.finish().columns("status")).containsExactly("delivered");
    }

    @Test
    void aPingIsAnsweredByLoopbackWhereThisUserMayPing() throws Exception {
        Run run = tms("ping --json --no-pace --count 2 2");
        assumeTrue(!run.err().contains("cannot ping"));

        assertThat(run.columns("status", "sent", "received")).containsExactly("online 2 2");
    }

    @Test
    void oneTmsLogsInToAnotherAndBothConfirm() throws Exception {
        String password = " --password-file " + Files.writeString(Files.createTempFile(home, "key", ""), "secret\n");
        Background hotspot = start(
                        "listen --json --count 1 --id 1000900 --preambles 0 --hotspot 127.0.0.1:" + port + password)
                .awaitError("Listening as 1000900, for a hotspot on UDP " + port);
        String master = "--master 127.0.0.1:" + port
                + " --login-id 100000102 --callsign N0CALL --id 1000001 --preambles 0" + password;

        assertThat(tms("send --json " + master + " 1000900 Hi").columns("status"))
                .containsExactly("delivered");
        assertThat(hotspot.finish().columns("from", "to", "text")).containsExactly("1000001 1000900 Hi");
    }
}

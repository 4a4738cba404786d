package tms.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tms.Bytes;
import tms.FakeClock;
import tms.link.Arrival;
import tms.link.LinkRequirements;
import tms.link.Via;
import tms.link.sim.SimConfig;
import tms.message.Composer;
import tms.outbox.QueuedText;
import tms.outbox.Scope;
import tms.outbox.TaskStore;
import tms.protocol.Ars;
import tms.protocol.Network;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.sharing.Session;
import tms.sharing.SharedLink;
import tms.station.Outcome;
import tms.station.Request;
import tms.station.SendPolicy;
import tms.strings.Notices;
import tms.system.StateFolder;

@EnabledOnOs({OS.LINUX, OS.MAC})
class ListenerTest {

    private final List<String> log = new CopyOnWriteArrayList<>();
    private final List<String> err = new CopyOnWriteArrayList<>();
    private final FakeClock clock = new FakeClock();
    private Session session;
    private Listener listener;
    private TextTasks tasks;
    private TaskStore taskStore;

    private final Notices notices = new Notices() {
        @Override
        public void note(String message) {
            err.add(message);
        }

        @Override
        public void warn(String message) {
            err.add(message);
        }
    };

    private final ServiceLog serviceLog = new ServiceLog() {
        @Override
        public void received(Received received) {
            log.add("printed");
        }

        @Override
        public void settled(QueuedText text) {
            err.add(text.toString());
        }

        @Override
        public void sent(String purpose, Request request, Outcome outcome) {
            err.add(purpose + ": " + request.to() + " " + outcome.status() + " " + request.pdu());
        }
    };

    private void start(String command, long count) throws IOException {
        var linkConfig = new SimConfig(Network.DEFAULT, Set.of(), (target, text) -> log.add(target + " shows " + text));
        session = new Session(
                new SharedLink(null, linkConfig), new LinkRequirements(Set.of(), false, false, List.of()), notices);
        session.start(null);
        Hook hook = command == null ? null : new Hook(command, Duration.ofSeconds(60), Map.of());
        var rules = new ListenerRules(Set.of(), true, count, hook, hook != null, 3, true, true, true);
        var composer = new Composer(new Composer.Limits(138, true, 1500, false), notices::warn);
        var responder = new Responder(
                rules,
                session,
                composer,
                new SendPolicy(null, 0, SendPolicy.UNPACED, true, false),
                serviceLog,
                notices,
                clock);
        tasks = new TextTasks(rules, responder, taskStore, session, notices);
        listener = new Listener(rules, Network.DEFAULT, responder, tasks, serviceLog, notices, clock);
    }

    @AfterEach
    void stop() throws IOException {
        if (session != null) {
            tasks.stop();
            session.close();
        }
    }

    private void arrive(int radio, int port, byte[] payload) {
        listener.arrived(
                new Arrival.Datagram(12 << 24 | radio, null, new Via(0, port, port), payload),
                pdu -> log.add(Bytes.hex(pdu.encode())));
    }

    private void text(int radio, int seq, String address, String body) {
        arrive(radio, 4007, new Text(seq, true, address, "", body).encode());
    }

    private void finish() throws IOException {
        session.runUntil(listener::isDone, Duration.ofSeconds(60));
    }

    @Test
    void aTextIsPrintedOnceAndThenAcknowledgedEachTime() throws IOException {
        start(null, 1);
        arrive(1, 4007, Bytes.of("ff"));
        arrive(1, 4007, Bytes.of("00021500"));
        text(1, 5, "", "Hi");
        text(1, 5, "", "Hi");
        text(2, 6, "", "one past the count");
        assertThat(log).containsExactly("printed", "00039f0005", "00039f0005");
        assertThat(err).singleElement().asString().contains("malformed");
    }

    @Test
    void repliesKeepTheirOrderAndAreCapped() throws IOException {
        start("sh -c 'echo \"$TMS_MSG_FROM $TMS_MSG_SEQ $TMS_MSG_FORMAT $(cat)\"'", 4);
        IntStream.range(0, 4).forEach(seq -> text(7, seq, "", "$(id)"));
        finish();
        assertThat(log)
                .filteredOn(line -> line.contains("shows"))
                .containsExactly(
                        "7 shows 7 0 motorola $(id)", "7 shows 7 1 motorola $(id)", "7 shows 7 2 motorola $(id)");
        assertThat(err.toString()).contains("reply: 7 DELIVERED", "--max-replies");
    }

    @ParameterizedTest
    @ValueSource(strings = {"true", "sh -c 'echo no; exit 1'", "yes"})
    void emptyFailedOrEndlessOutputSendsNothing(String command) throws IOException {
        start(command, 1);
        text(7, 1, "", "Hi");
        finish();
        assertThat(log).containsExactly("printed", "00039f0001");
        assertThat(listener.isDone()).isTrue();
        assertThat(err.toString()).doesNotContain("--exec-timeout");
    }

    @Test
    void aFullBacklogPrintsWithoutAcknowledgingAndTheRetryRunsTheHook() throws IOException {
        start("true", HookQueue.BACKLOG + 1);
        IntStream.rangeClosed(1, HookQueue.BACKLOG).forEach(radio -> text(radio, 1, "", "Hi"));
        log.clear();
        text(999, 2, "", "late");
        assertThat(log).containsExactly("printed");
        while (log.size() == 1) {
            session.runUntil(() -> false, Duration.ofMillis(20));
            text(999, 2, "", "late");
        }
        assertThat(log).containsExactly("printed", "00039f0002");
    }

    @Test
    void aRelayForwardsOrTellsTheSender() throws IOException {
        start(null, 2);
        text(7, 1, "77", "Lunch?");
        text(7, 2, "78", "");
        finish();
        assertThat(log).contains("77 shows Lunch?", "7 shows Your text to 78 failed: it is empty or too long");
    }

    @Test
    void registrationsAndAvailabilityAreAnswered() throws IOException {
        start(null, 1);
        arrive(7, 4005, new Ars(Ars.Kind.REGISTER, "7").encode());
        arrive(7, 4005, Ars.of(Ars.Kind.DEREGISTER).encode());
        arrive(7, 4007, Bytes.of("0003d00001"));
        session.runUntil(() -> session.pending() == 0, Duration.ofSeconds(60));
        assertThat(log).containsExactly("printed", "0002bf01", "printed", "printed", "00021f00");
        assertThat(err.toString()).contains("announce: 7 DELIVERED", "INTERNAL");
    }

    @Test
    void aUsersRegistrationHasItsOwnAnswerAndEndsTheRepeats() throws IOException {
        start(null, 9);
        text(7, 1, "", "Hi");
        arrive(7, 4005, Bytes.of("0007f500013701 3100"));
        text(7, 1, "", "Hi");
        assertThat(log).containsExactly("printed", "00039f0001", "printed", "0002b701", "printed", "00039f0001");
    }

    @Test
    void aHookGetsTheSubjectAndItsComplaintsComeALineAtATime() throws IOException {
        start("sh -c 'printf \"%s\\nand more\" \"$TMS_MSG_SUBJECT\" >&2'", 1);
        arrive(7, 4007, new Text(1, true, "", "Hall\0 B", "Hi").encode());
        finish();
        assertThat(err).containsExactly("Hall B", "and more");
    }

    @Test
    void aTalkgroupsTextRunsTheHookAndGetsNoAnswer() throws IOException {
        start("cat", 1);
        listener.arrived(
                new Arrival.Datagram(
                        12 << 24 | 7, Target.group(9), Via.ANY, new Text(1, true, "77", "", "Hi").encode()),
                pdu -> log.add("answered"));
        finish();
        assertThat(log).containsExactly("printed");
        assertThat(err).containsExactly("hook: 7  Hi");
    }

    @Test
    void aSlowHookIsEndedWithItsChildren(@TempDir Path folder) throws IOException, InterruptedException {
        Path mark = folder.resolve("mark");
        var hook = new Hook("sh -c '(sleep 1; touch " + mark + ") & wait'", Duration.ofMillis(200), Map.of());
        assertThat(hook.run("", Map.of(), false, err::add).failure()).contains("--exec-timeout");
        Thread.sleep(1500);
        assertThat(mark).doesNotExist();
    }

    @Test
    void aCommandIsSplitWithoutAShell() {
        assertThat(HookCommand.words("a  'b c' \"d\\\"\" e\\ f '' $HOME; C:\\x"))
                .containsExactly("a", "b c", "d\"", "e f", "", "$HOME;", "C:\\x");
    }

    @Test
    void theCapLiftsAfterAMinute() {
        var limit = new RateLimit(clock, 2);
        assertThat(List.of(limit.allow(1, 3), limit.allow(1, 1), limit.allow(2, 1)))
                .containsExactly(true, false, true);
        clock.advance(Duration.ofMinutes(1));
        assertThat(limit.allow(1, 1)).isTrue();
    }

    /** Ends the listener as a signal would, and starts the next. */
    private void restart(Path folder, String command) throws IOException {
        if (taskStore != null) {
            stop();
            taskStore.close();
        }
        taskStore = new TaskStore(new StateFolder(folder), new Scope("sim", 12, 225), clock);
        start(command, 9);
        listener.resume();
    }

    @Test
    void theNextListenerWithTheSameCommandDoesWhatIsLeftForADay(@TempDir Path folder) throws IOException {
        String hook = "sh -c 'test -f " + folder + "/go || sleep 60; echo $(cat) ${#TMS_MSG_ID}'";
        restart(folder, hook);
        text(7, 1, "", "stale");
        clock.advance(Duration.ofHours(23));
        text(7, 2, "", "one");
        text(7, 3, "", "two");
        restart(folder, "cat");
        assertThat(tasks.isEmpty()).isTrue();
        Files.createFile(folder.resolve("go"));
        clock.advance(Duration.ofHours(2));
        restart(folder, hook);
        session.runUntil(() -> tasks.isEmpty() && session.pending() == 0, Duration.ofSeconds(60));
        assertThat(log).filteredOn(line -> line.contains("shows")).containsExactly("7 shows one 16", "7 shows two 16");
        assertThat(err.toString()).contains("dropped 1 text");
        restart(folder, hook);
        assertThat(tasks.isEmpty()).isTrue();
        taskStore.close();
    }

    @Test
    void aTextThatCannotBeStoredStillRunsItsHook(@TempDir Path folder) throws IOException {
        restart(Files.createFile(folder.resolve("file")), "cat");
        text(7, 1, "", "Hi");
        session.runUntil(() -> log.contains("7 shows Hi"), Duration.ofSeconds(60));
        assertThat(log).containsExactly("printed", "00039f0001", "7 shows Hi");
        assertThat(err).filteredOn(line -> line.contains("cannot be stored")).hasSize(1);
    }
}

package tms.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tms.protocol.Ack;
import tms.protocol.Pdu;
import tms.protocol.Text;

@EnabledOnOs(OS.LINUX)
class SharingIT {
    private static final Text TEXT = new Text(5, true, "", "", "On site");

    @TempDir
    Path home;

    private Shell shell;
    private LoopbackRadio radio;

    @BeforeEach
    void open() throws IOException {
        shell = new Shell(home);
        shell.environment.put(
                "XDG_STATE_HOME",
                home.resolve("longer than a socket's path may be ".repeat(4)).toString());
        radio = new LoopbackRadio(2, shell.port);
    }

    @AfterEach
    void close() {
        shell.close();
        radio.close();
    }

    private Shell.Job listen(String arguments) throws Exception {
        return shell.start("listen --json " + arguments).awaitError("Listening");
    }

    @Test
    void twoListenersBothGetATextThatIsAcknowledgedOnce() throws Exception {
        List<Shell.Job> listeners = List.of(listen("--count 1"), listen("--count 1"));
        radio.send(TEXT);
        for (Shell.Job listener : listeners) {
            assertThat(listener.finish().columns("text")).containsExactly("On site");
        }
        assertThat(radio.receiveAck()).isEqualTo(new Ack(5, false));
        assertThat(radio.receive(100)).isNull();
    }

    @Test
    void parallelSendsEachGetTheirOwnOutcome() throws Exception {
        List<Shell.Job> senders = new ArrayList<>();
        for (int i = 0; i < 5; i++) {
            senders.add(shell.start("send --json --no-pace 2 job" + i));
        }
        Set<Integer> numbers = new HashSet<>();
        for (int i = 0; i < 5; i++) {
            numbers.add(radio.acknowledge().seq());
        }
        assertThat(numbers).hasSize(5);
        for (int i = 0; i < 5; i++) {
            assertThat(senders.get(i).finish().columns("text", "status")).containsExactly("job" + i + " delivered");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSenderCarriesOnWhenTheOwnerGoes(boolean killed) throws Exception {
        Shell.Job owner = listen("");
        Shell.Job sender = shell.start("send --json --timeout 3 2 Hi");
        Pdu first = radio.receive();
        if (killed) {
            owner.process().destroyForcibly();
        } else {
            owner.process().destroy();
        }
        assertThat(radio.acknowledge()).isEqualTo(first);
        assertThat(sender.finish().columns("status", "attempts")).containsExactly("delivered 2");
        assertThat(owner.finish().code()).isEqualTo(killed ? 137 : 0);
    }

    @Test
    void aTextIsAcknowledgedOnlyOnceAListenerHasJoinedAndItOutlivesTheOwner() throws Exception {
        Shell.Job owner = shell.start("send --timeout 50 2 Hi");
        var waiting = (Text) radio.receive();
        radio.send(TEXT);
        Shell.Job listener = listen("-v --count 2");
        assertThat(radio.receive(100)).isNull();
        radio.send(TEXT);
        assertThat(radio.receiveAck()).isEqualTo(new Ack(5, false));
        radio.send(new Ack(waiting.seq(), false));
        assertThat(owner.finish().code()).isZero();
        listener.awaitError("this command owns the port");
        radio.send(TEXT.withSeq(6));
        assertThat(listener.finish().columns("seq")).containsExactly("5", "6");
    }

    @Test
    void noTextIsLostWhileThePortChangesHands() throws Exception {
        Shell.Job owner = listen("");
        Shell.Job listener = listen("--count 300");
        for (int i = 0; i < 300; i++) {
            radio.send(new Text(i % 32, false, "", "", "text " + i));
            if (i == 50) {
                owner.process().destroy();
            }
            Thread.sleep(5);
        }
        assertThat(listener.finish().columns("text")).hasSize(300);
    }

    @Test
    void aSuspendedOwnerIsGivenUp() throws Exception {
        shell.script("kill -STOP " + listen("").process().pid()).finish();
        Run run = shell.tms("send 2 Hi");
        assertThat(run.code() + run.err()).startsWith("3").contains("suspended");
    }

    @Test
    void aListenerSaysThatItsOwnerIsSuspendedAndCarriesOn() throws Exception {
        long owner = listen("").process().pid();
        Shell.Job listener = listen("--count 1");
        shell.script("kill -STOP " + owner).finish();
        listener.awaitError("suspended");
        shell.script("kill -CONT " + owner).finish();
        listener.awaitError("answers again");
        radio.send(TEXT);
        assertThat(listener.finish().columns("text")).containsExactly("On site");
    }

    @Test
    void deletingTheStateFolderLocksNobodyOut() throws Exception {
        listen("");
        Shell.Job sender = shell.script("mv \"$XDG_STATE_HOME\" gone && rm -r gone && \"$TMS\" send --json 2 Hi");
        radio.acknowledge();
        assertThat(sender.finish().columns("status")).containsExactly("delivered");
        assertThat(shell.tms("heard --json").columns("from")).containsExactly("2");
    }
}

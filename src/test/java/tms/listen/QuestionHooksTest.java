package tms.listen;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tms.FakeProcess;
import tms.outbox.DispatchSite;

class QuestionHooksTest extends DispatchSite {
    private ListenerRig listener;

    @BeforeEach
    void prepare() {
        listener = new ListenerRig(air, rig.folder);
        listener.command = null;
        listener.onQuestion = "phone-the-manager";
        listener.hookTime = Duration.ofSeconds(2);
    }

    private void restartAndRun(int seconds) throws IOException {
        listener.close();
        listener.start(new FakeProcess(air, rig.disk));
        air.runSeconds(seconds);
    }

    @AfterEach
    void kill() throws IOException {
        listener.close();
    }

    @Test
    void aRunThatACrashCutShortIsMadeAgainAndOneThatEndedIsNot() throws IOException {
        restartAndRun(1);
        rig.start();
        ask("1", "Pump", Duration.ofMinutes(5));
        air.runSeconds(5);
        rig.hear(1, "OK going");

        restartAndRun(1);
        restartAndRun(10);
        restartAndRun(10);

        assertThat(listener.started).containsExactly("Pump", "Pump");
        assertThat(listener.runs.get(0).variables())
                .containsExactlyInAnyOrderEntriesOf(Map.of(
                        "TMS_QUESTION_STATUS",
                        "answered",
                        "TMS_QUESTION_ID",
                        "100000",
                        "TMS_QUESTION_BY",
                        "1",
                        "TMS_QUESTION_DECLINED",
                        "",
                        "TMS_QUESTION_NUMBER",
                        "100",
                        "TMS_QUESTION_FROM",
                        "1",
                        "TMS_QUESTION_ANSWER",
                        "OK going",
                        "TMS_QUESTION_KEY",
                        ""));
    }

    @Test
    void aNewProgramIsNotRunForThePast() throws IOException {
        rig.cancelQuestion(ask("1", "Pump", Duration.ofMinutes(5)));
        restartAndRun(10);

        assertThat(listener.started).isEmpty();
    }
}

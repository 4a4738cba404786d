package tms.hook;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import tms.FakeProcess;
import tms.dispatch.DispatchSite;
import tms.health.Status;
import tms.store.Database;
import tms.strings.Notices;
import tms.terminal.Result;

class QuestionHooksTest extends DispatchSite implements Hook {
    private final List<Input> runs = new ArrayList<>();
    private FakeProcess process;
    private QuestionHooks hooks;

    @Override
    public String commandLine() {
        return "phone-the-manager";
    }

    @Override
    public void start(Input input, Consumer<Result> ended) {
        runs.add(input);
        process.schedule(Duration.ofSeconds(2), () -> ended.accept(new Result(Status.SUCCEEDED, "")));
    }

    @Override
    public void stop() {}

    private void restartAndRun(int seconds) throws IOException {
        kill();
        process = new FakeProcess(air, rig.disk);
        hooks = new QuestionHooks(
                new Database(rig.folder, process),
                config,
                this,
                new QuestionHooks.Threads(process, process.newWorker(), air.clock),
                Notices.NONE);
        hooks.look();
        air.runSeconds(seconds);
    }

    @AfterEach
    void kill() throws IOException {
        if (hooks != null) {
            process.kill();
            hooks.close();
        }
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

        assertThat(runs).extracting(Input::text).containsExactly("Pump", "Pump");
        assertThat(runs.get(1).variables())
                .containsExactlyInAnyOrderEntriesOf(Map.of(
                        "TMS_QUESTION_STATUS",
                        "answered",
                        "TMS_QUESTION_ID",
                        "1",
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

        assertThat(runs).isEmpty();
    }
}

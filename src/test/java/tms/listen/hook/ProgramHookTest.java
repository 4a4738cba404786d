package tms.listen.hook;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@EnabledOnOs({OS.LINUX, OS.MAC})
class ProgramHookTest {
    private final List<String> errors = new ArrayList<>();

    private Hook.Result run(String command, boolean replying) {
        var hook = new ProgramHook(command, Duration.ofSeconds(20), Map.of("FROM_LISTENER", "x"));
        return hook.run(new Hook.Input("$(id) ü", Map.of("TMS_MSG_ID", "7"), replying, errors::add));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sh -c 'echo $TMS_MSG_ID $FROM_LISTENER; cat; echo' | SUCCEEDED | 7 x\\n$(id) ü
            true                                               | SUCCEEDED | ''
            sh -c 'echo no; exit 1'                            | FAILED    | exited with status 1
            sh -c 'exit 75'                                    | DEFERRED  | exited with status 75
            yes                                                | FAILED    | printed more than 16 KiB
            printf '\\0'                                       | FAILED    | failed: its output is not UTF-8 text
            """)
    void aRunEndsAsItsProgramDoes(String command, Hook.Status status, String detail) {
        assertThat(run(command, true)).isEqualTo(new Hook.Result(status, detail.replace("\\n", "\n")));
    }

    @Test
    void tooMuchOutputEndsAProgramOnlyIfItWasToBeAReply() {
        assertThat(run("sh -c 'head -c 200000 /dev/zero; echo ended >&2'", false)
                        .detail())
                .contains("16 KiB");
        assertThat(errors).containsExactly("ended");
    }

    @Test
    void aProgramThatHasGoneIsDeferred(@TempDir Path folder) throws IOException {
        Path program = Files.writeString(folder.resolve("hook"), "#!/bin/sh\n");
        assertThat(program.toFile().setExecutable(true)).isTrue();
        var hook = new ProgramHook(program.toString(), Duration.ofSeconds(20), Map.of());
        Files.delete(program);

        assertThat(hook.run(new Hook.Input("", Map.of(), false, errors::add)).status())
                .isEqualTo(Hook.Status.DEFERRED);
    }

    @Test
    void itsComplaintsComeALineAtATimeAndNoLineIsEndless() {
        run("sh -c 'printf \"Hall B\\n%0600d\" 0 >&2'", false);

        assertThat(errors).containsExactly("Hall B", "0".repeat(512), "0".repeat(88));
    }

    @Test
    void aSlowHookIsEndedWithItsChildren(@TempDir Path folder) throws InterruptedException {
        Path mark = folder.resolve("mark");
        var hook = new ProgramHook("sh -c '(sleep 1; touch " + mark + ") & wait'", Duration.ofMillis(200), Map.of());

        assertThat(hook.run(new Hook.Input("", Map.of(), false, errors::add)).detail())
                .contains("--exec-timeout");
        Thread.sleep(1500);
        assertThat(mark).doesNotExist();
    }

    @Test
    void aCommandIsSplitWithoutAShell() {
        assertThat(HookCommand.words("a  'b c' \"d\\\"\" e\\ f '' $HOME; C:\\x"))
                .containsExactly("a", "b c", "d\"", "e f", "", "$HOME;", "C:\\x");
    }

    @Test
    void aProgramInheritsTheListenersVariables() {
        assertThat(run("printenv PATH", true).detail()).isEqualTo(System.getenv("PATH"));
    }
}

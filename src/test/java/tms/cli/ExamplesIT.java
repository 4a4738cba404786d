package tms.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the manual's examples as they are printed, each page in a home of its own and with simulated radios. */
@EnabledOnOs(OS.LINUX)
class ExamplesIT {
    private static final String TIMES = "[\\d.]+ m?s |[-\\d]{10} [:\\d]{8}";

    @TempDir
    Path home;

    private Shell shell;

    @BeforeEach
    void open() throws IOException {
        shell = new Shell(home);
        shell.environment.keySet().removeIf(name -> name.startsWith("TMS_"));
    }

    @AfterEach
    void close() {
        shell.close();
    }

    private static boolean isExample(Manual.Block block) {
        return block.language().equals("console") || (block.language().equals("sh") && !block.isScript());
    }

    static List<Path> pagesWithExamples() throws IOException {
        List<Path> pages = new ArrayList<>();
        for (Path page : Manual.pages()) {
            if (!page.equals(Manual.README) && Manual.blocks(page).stream().anyMatch(ExamplesIT::isExample)) {
                pages.add(page);
            }
        }
        return pages;
    }

    /** Only the HTTP port is changed, to a free one. A listener that the commands leave running is ended. */
    private String run(String commands) throws Exception {
        if (commands.contains("curl")) {
            assumeTrue(
                    shell.script("command -v curl && command -v openssl")
                                    .finish()
                                    .code()
                            == 0,
                    "curl and openssl are installed");
        }
        String script = "set -e\ntrap 'kill $! 2>/dev/null || :; wait' EXIT\n" + commands.replace("8080", freePort());
        Run run = shell.script(script).finish();
        assertThat(run.code()).as("%s%s", commands, run.err()).isZero();
        return run.out();
    }

    private static String freePort() throws IOException {
        try (var probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return Integer.toString(probe.getLocalPort());
        }
    }

    private static List<String> withoutTimes(String output) {
        return output.replaceAll(TIMES, "TIME ").replaceAll(" +", " ").lines().toList();
    }

    @Test
    void theTourTellsTheStoryThatTheReadmeShows() throws Exception {
        List<Manual.Block> blocks = Manual.blocks(Manual.README);
        assertThat(blocks.get(0).code().lines())
                .filteredOn(line -> line.contains("tms "))
                .as("it cannot transmit")
                .allMatch(line -> line.contains("--sim") || line.contains("tms sim "));

        assertThat(withoutTimes(run(blocks.get(0).code())))
                .containsSubsequence(withoutTimes(blocks.get(1).code()));
    }

    @ParameterizedTest
    @MethodSource("pagesWithExamples")
    void everyExampleRunsAndShowsRealOutput(Path page) throws Exception {
        shell.environment.put("TMS_SIM", "true");
        shell.environment.put("TMS_NO_PACE", "true");
        // Should TMS_SIM ever be ignored, the texts still stay on this machine.
        shell.environment.put("TMS_BIND", "127.0.0.1");
        Path configuration = Files.createDirectories(home.resolve(".config/tms"));
        for (Manual.Block block : Manual.blocks(page)) {
            if (block.language().equals("csv")) {
                Files.writeString(configuration.resolve("fleet.csv"), block.code());
            } else if (block.language().equals("properties")) {
                Files.writeString(configuration.resolve("tms.properties"), block.code());
            } else if (block.language().equals("console")) {
                runAndCompare(block.code());
            } else if (isExample(block)) {
                run(block.code());
            }
        }
    }

    private void runAndCompare(String session) throws Exception {
        for (String example : session.substring(2).split("(?m)^\\$ ", -1)) {
            String[] commandAndOutput = example.split("\n", 2);
            assertThat(withoutTimes(run(commandAndOutput[0]))).isEqualTo(withoutTimes(commandAndOutput[1]));
        }
    }
}

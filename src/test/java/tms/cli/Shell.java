package tms.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import tms.link.Sockets;

/** Runs the built launcher with a home of its own, and with every radio on loopback. */
final class Shell implements AutoCloseable {
    static final Path LAUNCHER = Path.of("target/bin/tms").toAbsolutePath();

    final Map<String, String> environment = new HashMap<>();
    /** A free port, which stands for 4007. */
    final int port;

    private final Path home;
    private final List<Process> started = new ArrayList<>();

    /** A command that may still be running. */
    record Job(Process process, Path out, Path err) {
        Run finish() throws IOException, InterruptedException {
            assertThat(process.waitFor(60, TimeUnit.SECONDS)).as("ended").isTrue();
            return new Run(process.exitValue(), Files.readString(out), Files.readString(err));
        }

        Job awaitError(String text) throws Exception {
            await(() -> Files.readString(err).contains(text));
            return this;
        }
    }

    Shell(Path home) throws IOException {
        this.home = home;
        port = Sockets.freePort();
        environment.put("XDG_STATE_HOME", home.resolve("state").toString());
        // A cache that is no absolute path keeps the launcher from making an archive in the background.
        environment.putAll(Map.of(
                "HOME",
                home.toString(),
                "XDG_CACHE_HOME",
                "none",
                "TMS_CAI",
                "127",
                "TMS_PORT",
                "" + port,
                "TMS_LOCAL_PORT",
                "" + port));
    }

    static void await(Callable<Boolean> condition) throws Exception {
        for (int tries = 0; !condition.call(); tries++) {
            assertThat(tries).as("waited a minute").isLessThan(3000);
            Thread.sleep(20);
        }
    }

    /**
     * Starts a shell command in which {@code $TMS} is the launcher. It and the home's {@code bin} lead the
     * {@code PATH}.
     */
    Job script(String command) throws IOException {
        Path out = Files.createTempFile(home, "out", "");
        Path err = Files.createTempFile(home, "err", "");
        var builder = new ProcessBuilder("sh", "-c", command)
                .directory(home.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().keySet().retainAll(Set.of("PATH", "JAVA_HOME"));
        builder.environment().put("PATH", home + "/bin:" + LAUNCHER.getParent() + ":" + System.getenv("PATH"));
        builder.environment().putAll(environment);
        builder.environment().put("TMS", LAUNCHER.toString());
        started.add(builder.start());
        return new Job(started.get(started.size() - 1), out, err);
    }

    Job start(String arguments) throws IOException {
        return script("exec \"$TMS\" " + arguments);
    }

    Run tms(String arguments) throws IOException, InterruptedException {
        return start(arguments).finish();
    }

    @Override
    public void close() {
        for (Process process : started) {
            List<ProcessHandle> children = process.descendants().toList();
            process.destroyForcibly().onExit().join();
            children.forEach(ProcessHandle::destroyForcibly);
        }
    }
}

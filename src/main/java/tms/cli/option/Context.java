package tms.cli.option;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import tms.cli.Catalog;
import tms.cli.output.Terminal;
import tms.system.Platform;
import tms.text.TextFile;

/**
 * The process that a command runs in.
 *
 * @param environment its variables
 * @param in its standard input
 * @param terminal its standard output and error
 * @param onStop takes what is to be done, on another thread, at Ctrl-C or SIGTERM
 */
public record Context(Map<String, String> environment, InputStream in, Terminal terminal, Consumer<Runnable> onStop) {
    /** The most that is read from standard input as one text. */
    private static final int TEXT_LIMIT_MIB = 1;

    public Path configFile() {
        return folder("XDG_CONFIG_HOME", ".config", "APPDATA").resolve("tms.properties");
    }

    /** Not under {@code XDG_RUNTIME_DIR}, which cron does not have. */
    public Path stateFolder() {
        return folder("XDG_STATE_HOME", ".local/state", "LOCALAPPDATA");
    }

    private Path folder(String variable, String inHome, String onWindows) {
        String base = environment.getOrDefault(variable, "");
        base = Path.of(base).isAbsolute()
                ? base
                : environment.getOrDefault(Platform.current() == Platform.WINDOWS ? onWindows : "", "");
        return base.isEmpty()
                ? Path.of(environment.getOrDefault("HOME", System.getProperty("user.home")), inHome, "tms")
                : Path.of(base, "tms");
    }

    public Configuration settings(Catalog command) throws IOException {
        return Configuration.load(command.word(), environment, configFile());
    }

    /** The text that some words make; with none, or a dash, standard input without its final line break. */
    public String text(List<String> words) throws IOException {
        if (!words.isEmpty() && !words.equals(List.of("-"))) {
            return String.join(" ", words);
        }
        String text = TextFile.read(in, "standard input", TEXT_LIMIT_MIB, terminal::warn);
        return text.endsWith("\n") ? text.substring(0, text.length() - 1) : text;
    }

    /** Standard input or a file, with the output flushed before each read, so that nothing waits on a live pipe. */
    public InputStream live(InputStream source) {
        return new FilterInputStream(source) {
            @Override
            public int read(byte[] bytes, int at, int size) throws IOException {
                terminal.flush();
                return super.read(bytes, at, size);
            }
        };
    }
}

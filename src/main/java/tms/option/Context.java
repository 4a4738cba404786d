package tms.option;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import tms.sharing.Dispatcher;
import tms.sharing.UserInterface;
import tms.strings.Lines;
import tms.strings.TextFile;
import tms.system.Platform;
import tms.system.Signals;
import tms.system.StateFolder;
import tms.system.windows.CodePage;
import tms.terminal.Terminal;

/**
 * The process that a command runs in.
 *
 * @param environment its variables
 * @param root where {@code etc} and {@code var} are
 * @param in its standard input
 * @param terminal its standard output and error
 * @param signals how it is told to stop
 * @param dispatchers delivers the outbox for any command that asks, if this process comes to own the port
 */
public record Context(
        Map<String, String> environment,
        Path root,
        InputStream in,
        Terminal terminal,
        Signals signals,
        Dispatcher.Factory dispatchers)
        implements UserInterface {
    /** The most that is read from standard input as one text. */
    private static final int TEXT_LIMIT_MIB = 1;

    /** The user's configuration, and beneath it the machine's. */
    public List<Path> configFiles() {
        Path own = folder("XDG_CONFIG_HOME", ".config", "APPDATA").resolve("tms.properties");
        if (Platform.current() == Platform.WINDOWS) {
            return List.of(own);
        }
        return List.of(own, root.resolve("etc/tms/tms.properties"));
    }

    /** The state folder of the packaged service. */
    public StateFolder serviceFolder() {
        return new StateFolder(root.resolve("var/lib/tms"));
    }

    /**
     * The machine's for those who may share it, or the user's own. Not under {@code XDG_RUNTIME_DIR}, which cron lacks.
     */
    StateFolder usualState() {
        StateFolder shared = serviceFolder();
        boolean chosenByUser = !environment.getOrDefault("XDG_STATE_HOME", "").isEmpty();
        if (!chosenByUser && shared.isShared() && Files.isWritable(shared.path())) {
            return shared;
        }
        return ownState();
    }

    StateFolder ownState() {
        return new StateFolder(folder("XDG_STATE_HOME", ".local/state", "LOCALAPPDATA"));
    }

    private Path folder(String variable, String inHome, String onWindows) {
        String base = environment.getOrDefault(variable, "");
        if (!Path.of(base).isAbsolute()) {
            base = environment.getOrDefault(Platform.current() == Platform.WINDOWS ? onWindows : "", "");
        }
        if (base.isEmpty()) {
            return Path.of(environment.getOrDefault("HOME", System.getProperty("user.home")), inHome, "tms");
        }
        return Path.of(base, "tms");
    }

    public Configuration configuration() throws IOException {
        return Configuration.load(environment, configFiles());
    }

    /**
     * The text that some words make. With none a person is asked for a line; otherwise, or with a dash, it is standard
     * input.
     */
    public String text(List<String> words) throws IOException {
        if (!words.isEmpty() && !words.equals(List.of("-"))) {
            return String.join(" ", words);
        } else if (words.isEmpty() && terminal.prompt("Text: ")) {
            var lines = new Lines(texts());
            return lines.advance() ? TextFile.line(lines, this::warn) : "";
        }
        String text = TextFile.read(texts(), "standard input", TEXT_LIMIT_MIB, this::warn);
        return text.endsWith("\n") ? text.substring(0, text.length() - 1) : text;
    }

    /** Standard input as a source of texts, which on Windows may come in the console's code page. */
    public InputStream texts() {
        return CodePage.toUtf8(in);
    }

    /** Without this, a command that waits for a terminal's input seems to hang. */
    public void sayIfWaitingForTerminal(String what) {
        if (terminal.isTyped()) {
            note("tms: reading " + what + " from the terminal; end it with "
                    + (Platform.current() == Platform.WINDOWS ? "Ctrl-Z and Enter" : "Ctrl-D"));
        }
    }

    /** The content of a file, or with a dash, of standard input. */
    public byte[] file(String path) throws IOException {
        if (path.equals("-")) {
            return TextFile.bytes(in, name(path));
        }
        return TextFile.bytes(Path.of(path));
    }

    /** What to call such a file. */
    public static String name(String path) {
        return path.equals("-") ? "standard input" : path;
    }

    @Override
    public void note(String message) {
        terminal.note(message);
    }

    @Override
    public void warn(String message) {
        terminal.warn(message);
    }

    @Override
    public void onStop(Runnable stop) {
        signals.onStop(stop);
    }

    @Override
    public void onInterrupt(Runnable action) {
        signals.onInterrupt(action);
    }

    @Override
    public boolean showsProgress() {
        return terminal.isInteractive();
    }

    @Override
    public void status(String line) {
        terminal.status(line);
    }
}

package tms.option;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import tms.message.Input;
import tms.sharing.Dispatcher;
import tms.sharing.UserInterface;
import tms.strings.Lines;
import tms.strings.NotTextException;
import tms.strings.TextFile;
import tms.system.Platform;
import tms.system.Signals;
import tms.system.StateFolder;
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

    /** For what can be made again. */
    Path cacheFolder() {
        return folder("XDG_CACHE_HOME", ".cache", "LOCALAPPDATA");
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

    /** The text that some words make. With none a person is asked for a line; otherwise, or with a dash, it is standard input. */
    public String text(List<String> words, Charset charset) throws IOException {
        return text(words, charset, TextFile.STRICT);
    }

    /** The same for an alarm, which goes whatever its bytes are. */
    public String alarmText(List<String> words, Charset charset) throws IOException {
        return text(words, charset, TextFile.LENIENT);
    }

    private String text(List<String> words, Charset charset, Consumer<NotTextException> faults) throws IOException {
        if (!words.isEmpty() && !words.equals(List.of("-"))) {
            return String.join(" ", words);
        } else if (words.isEmpty() && terminal.prompt("Text: ")) {
            var lines = new Lines(in);
            return lines.advance() ? lines.text() : "";
        }
        String text = TextFile.read(in, "standard input", charset, faults);
        return text.endsWith("\n") ? text.substring(0, text.length() - 1) : text;
    }

    /** Without this, a command that waits for a terminal's input seems to hang. */
    public void sayIfWaitingForTerminal(String what) {
        if (terminal.isTyped()) {
            note("tms: reading " + what + " from the terminal; end it with "
                    + (Platform.current() == Platform.WINDOWS ? "Ctrl-Z and Enter" : "Ctrl-D"));
        }
    }

    /** A list in a file, or with a dash, on standard input. */
    public Input input(String path, Charset charset) throws IOException {
        return path.equals("-")
                ? new Input("standard input", in, charset)
                : new Input(path, TextFile.open(Path.of(path)), charset);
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

    public String userName() {
        return environment.getOrDefault("SUDO_USER", environment.getOrDefault("USER", System.getProperty("user.name")));
    }
}

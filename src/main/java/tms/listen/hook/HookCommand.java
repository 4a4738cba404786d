package tms.listen.hook;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tms.strings.BadInputException;
import tms.strings.SafeText;
import tms.system.Platform;
import tms.system.Programs;

/**
 * Turns what was given to {@code --exec} into the words that start it. No shell is involved, and nothing is expanded.
 */
final class HookCommand {
    private static final List<String> WINDOWS_KINDS = List.of(".exe", ".com", ".cmd", ".bat", ".ps1");
    private static final List<String> POWERSHELL = List.of("powershell.exe", "-NoProfile", "-NonInteractive");

    private HookCommand() {}

    /** Refuses one that cannot start. */
    static List<String> of(String line) {
        if (Platform.current() == Platform.WINDOWS) {
            return onWindows(line, Path.of(""), Programs.folders(), HookCommand::executionPolicy);
        }
        List<String> words = words(line);
        if (!Programs.exists(words.get(0))) {
            throw refusal(words.get(0), "is not a program that can be run; give its path, and make it executable");
        }
        return words;
    }

    static List<String> onWindows(String line, Path here, List<String> path, Supplier<String> policy) {
        List<String> words = new File(line).isFile() ? List.of(line) : words(line);
        String name = words.get(0);
        File file = find(name, here, path);
        String kind = file == null ? "" : kind(file.getName());
        if (file == null) {
            throw refusal(name, "was not found; give its path, with its extension");
        } else if (!WINDOWS_KINDS.contains(kind) || (kind.equals(".exe") && !isExecutable(file))) {
            throw refusal(name, "is no .exe, .cmd, .bat or .ps1 program; put the program that runs it before it");
        }
        List<String> command = new ArrayList<>();
        if (kind.equals(".ps1")) {
            checkPolicy(name, policy.get());
            command.addAll(POWERSHELL);
            command.add("-File");
        }
        command.add(file.getAbsolutePath());
        command.addAll(words.subList(1, words.size()));
        return command;
    }

    /** The current folder counts only for a name with an extension, so that no stray file stands in for a program. */
    private static @Nullable File find(String name, Path here, List<String> path) {
        boolean hasFolder = name.contains("/") || name.contains("\\");
        List<File> places = new ArrayList<>();
        if (hasFolder || !kind(name).isEmpty()) {
            places.add(here.resolve(name).toFile());
        }
        if (!hasFolder) {
            path.forEach(folder -> places.add(new File(folder, name)));
        }
        for (File sharedLink : places) {
            for (String kind : WINDOWS_KINDS) {
                if (new File(sharedLink + kind).isFile()) {
                    return new File(sharedLink + kind);
                }
            }
            if (sharedLink.isFile()) {
                return sharedLink;
            }
        }
        return null;
    }

    private static String kind(String name) {
        if (name.contains(".")) {
            return name.substring(name.lastIndexOf('.')).toLowerCase(Locale.ROOT);
        }
        return "";
    }

    /** An empty file passes: the store's aliases for programs read so. */
    private static boolean isExecutable(File file) {
        try (InputStream in = new FileInputStream(file)) {
            return Arrays.equals(in.readNBytes(2), new byte[] {'M', 'Z'});
        } catch (IOException e) {
            return file.length() == 0;
        }
    }

    private static void checkPolicy(String name, String policy) {
        if (policy.equals("Restricted")) {
            throw refusal(
                    name,
                    "may not run under PowerShell's execution policy.\n"
                            + "To allow local scripts: Set-ExecutionPolicy -Scope CurrentUser RemoteSigned");
        } else if (!policy.matches("AllSigned|RemoteSigned|Unrestricted|Bypass|Undefined")) {
            throw refusal(name, "needs PowerShell, which does not run here");
        }
    }

    /** The names of the policies are not translated. */
    private static String executionPolicy() {
        List<String> words = new ArrayList<>(POWERSHELL);
        words.addAll(List.of("-Command", "Get-ExecutionPolicy"));
        try {
            Process process = new ProcessBuilder(words)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            process.getOutputStream().close();
            return new String(process.getInputStream().readAllBytes(), UTF_8).strip();
        } catch (IOException e) {
            return "";
        }
    }

    private static BadInputException refusal(String name, String cause) {
        return new BadInputException("--exec: " + SafeText.quote(name) + " " + cause);
    }

    /** Splits at spaces outside quotes. There is always a first word. */
    static List<String> words(String line) {
        List<String> words = new ArrayList<>();
        StringBuilder word = null;
        char quote = 0;
        for (int i = 0; i <= line.length(); i++) {
            char c = i < line.length() ? line.charAt(i) : ' ';
            if (quote == 0 && Character.isWhitespace(c)) {
                if (word != null) {
                    words.add(word.toString());
                }
                word = null;
                continue;
            }
            if (word == null) {
                word = new StringBuilder();
            }
            if (c == '\\' && quote != '\'' && i + 1 < line.length() && " \"'".indexOf(line.charAt(i + 1)) >= 0) {
                word.append(line.charAt(++i));
            } else if (c == quote || (quote == 0 && (c == '"' || c == '\''))) {
                quote = quote == 0 ? c : 0;
            } else {
                word.append(c);
            }
        }
        if (quote != 0) {
            throw new BadInputException("--exec: a quote is not closed in " + SafeText.quote(line));
        }
        return words.isEmpty() ? List.of("") : words;
    }
}

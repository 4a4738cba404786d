package tms.system.windows;

import java.util.ArrayList;
import java.util.List;

/**
 * The arguments as they were typed. Windows gives a program one line, and {@code java.exe} spoils the words that it
 * makes of it.
 */
public final class CommandLine {
    private CommandLine() {}

    /** The true arguments, from what {@code main} was given. */
    public static String[] arguments(String[] given) {
        if (Boolean.getBoolean("tms.exe")) { // its one argument is the whole line
            return words(given[0]).toArray(String[]::new);
        } else if (Win32.available()) {
            List<String> words = words(Win32.kernel("GetCommandLineW").invokeString(new Object[0], true));
            int jar = words.indexOf("-jar");
            if (jar < 0) {
                return given;
            }
            return words.subList(jar + 2, words.size()).toArray(String[]::new);
        }
        return given;
    }

    /**
     * The words after the program's name, by the rules of Microsoft's C runtime: backslashes count only before a quote,
     * where each pair is one and an odd one makes the quote a letter, as does doubling it between quotes.
     */
    static List<String> words(String line) {
        List<String> words = new ArrayList<>();
        StringBuilder word = null;
        boolean quoted = false;
        int backslashes = 0;
        for (int at = afterProgram(line); at < line.length(); at++) {
            char c = line.charAt(at);
            if (!quoted && isBlank(c)) {
                if (word != null) {
                    words.add(word.toString());
                }
                word = null;
            } else {
                if (word == null) {
                    word = new StringBuilder();
                }
                if (c != '"') {
                    word.append(c);
                } else if (backslashes % 2 == 1) {
                    word.replace(word.length() - backslashes / 2 - 1, word.length(), "\"");
                } else {
                    word.setLength(word.length() - backslashes / 2);
                    if (quoted && line.startsWith("\"", at + 1)) {
                        word.append(line.charAt(++at));
                    } else {
                        quoted = !quoted;
                    }
                }
            }
            backslashes = c == '\\' ? backslashes + 1 : 0;
        }
        if (word != null) {
            words.add(word.toString());
        }
        return words;
    }

    /** A program's name has no escapes. */
    private static int afterProgram(String line) {
        int at = 0;
        for (boolean quoted = false; at < line.length() && (quoted || !isBlank(line.charAt(at))); at++) {
            quoted ^= line.charAt(at) == '"';
        }
        return at;
    }

    private static boolean isBlank(char c) {
        return c == ' ' || c == '\t';
    }
}

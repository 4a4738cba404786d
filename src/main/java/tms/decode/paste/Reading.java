package tms.decode.paste;

import java.util.ArrayList;
import java.util.List;

/** What a line is in one notation: runs of bytes, and whether it has words besides. */
final class Reading {
    private final List<Run> runs = new ArrayList<>();
    private boolean hasWords;
    private boolean isAfterWord;

    /**
     * Bytes that stand together.
     *
     * @param isAfterWord whether a word stands between it and the run before it, or the start of the line
     * @param isLiteral whether a quote or a bracket opens it
     */
    record Run(byte[] bytes, boolean isAfterWord, boolean isLiteral) {}

    void word() {
        hasWords = true;
        isAfterWord = true;
    }

    void add(byte[] bytes, boolean isLiteral) {
        if (bytes.length > 0) {
            runs.add(new Run(bytes, isAfterWord, isLiteral));
            isAfterWord = false;
        }
    }

    List<Run> runs() {
        return runs;
    }

    boolean hasWords() {
        return hasWords;
    }

    boolean endsWithWord() {
        return isAfterWord;
    }

    /** The size of the longest run. */
    int longest() {
        int longest = 0;
        for (Run run : runs) {
            longest = Math.max(longest, run.bytes.length);
        }
        return longest;
    }

    /** The names and casts that a language puts around bytes, which are no words of the line's own. */
    static boolean isSyntax(String text, int from, int to) {
        if (to - from == 1) {
            return text.charAt(from) == 'b' && (text.startsWith("'", to) || text.startsWith("\"", to));
        }
        return text.startsWith("byte", from)
                && List.of("byte", "bytes", "bytearray").contains(text.substring(from, to));
    }
}

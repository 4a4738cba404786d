package tms.decode;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import tms.decode.line.Hex;

/**
 * Sorts the arguments of {@code decode}. A path that exists is a file, and the words between those make a paste. A word
 * that holds no data, and looks like a name, is a file that is missing.
 */
final class DecodeInputs {
    // These are compiled where they are used, since a file's name or a word of hex needs none of them.
    private static final String NAME =
            "[^\\n'\"(){}\\[\\]<>|]*(?:\\.[A-Za-z]\\w{0,7}|\\.log\\.\\d+|(?:/|\\\\(?![x\\d]))[^\\n'\"(){}\\[\\]<>|]*)";
    private static final String DATA = "(?s)\\W*+[a-fA-F]{0,4}\\d.*|[\\[{<].*|b?x\\p{XDigit}{2}.*|.*\\n.*";
    private static final String SURELY_DATA = "(?s)(?:\\$G|//).*|.*\\\\(?:x\\p{XDigit}{2}|u00|[0-3][0-7]{2}|0\\\\).*";
    private static final String FIRST_OFFSET = "(?:0x)?0{4,16}:?";

    /** A full line of base64, as MIME and PEM wrap it. */
    private static final String BASE64_LINE = "[A-Za-z\\d+/]{64}(?:[A-Za-z\\d+/]{12})?";

    /** One input: a file's name, a dash, or else the text of a paste. */
    record Input(String content, boolean isPaste) {}

    private DecodeInputs() {}

    /** The test tells whether a text has radio data in it, for the arguments that could as well be names. */
    static List<Input> of(List<String> words, Predicate<String> holdsData) {
        List<Input> inputs = new ArrayList<>();
        List<String> run = new ArrayList<>();
        for (String word : words) {
            if (continuesPaste(run, word) || !isFile(word, holdsData)) {
                run.add(word);
            } else {
                addRun(run, holdsData, inputs);
                inputs.add(new Input(word, false));
            }
        }
        addRun(run, holdsData, inputs);
        return inputs.isEmpty() ? List.of(new Input("-", false)) : inputs;
    }

    /** Within a paste, a dot is no folder, and neither is a byte such as "db". A comment, or a dump's column of characters, may hold anything. */
    private static boolean continuesPaste(List<String> run, String word) {
        if (run.isEmpty()) {
            return false;
        }
        String before = run.get(run.size() - 1);
        boolean isNextByte = word.length() == 2 && before.length() == 2 && isHex(word + before);
        boolean takesAnyWord = (run.size() > 1 && isDump(run)) || run.contains("//") || run.contains("#");
        return isNextByte || takesAnyWord || isBase64Line(before) || word.matches("[./]++");
    }

    private static boolean isFile(String word, Predicate<String> holdsData) {
        if (word.equals("-") || new File(word).exists()) {
            return true;
        }
        return !isHex(word) && word.matches(NAME) && !word.matches(SURELY_DATA) && !holdsData.test(word);
    }

    /** Words that are nothing like data are the names of files that are not there. */
    private static void addRun(List<String> run, Predicate<String> holdsData, List<Input> inputs) {
        if (run.isEmpty()) {
            return;
        }
        String text = joined(run);
        if (run.stream().anyMatch(word -> isHex(word) || word.matches(DATA) || word.matches(SURELY_DATA))
                || holdsData.test(text)) {
            inputs.add(new Input(text, true));
        } else {
            run.forEach(word -> inputs.add(new Input(word, false)));
        }
        run.clear();
    }

    /** Puts back together what the shell has split at its spaces and line breaks. */
    private static String joined(List<String> words) {
        var text = new StringBuilder();
        for (int at = 0; at < words.size(); at++) {
            if (at > 0) {
                text.append(beginsLine(words, at) ? '\n' : ' ');
            }
            text.append(words.get(at));
        }
        return text.append('\n').toString();
    }

    private static boolean beginsLine(List<String> words, int at) {
        String word = words.get(at);
        String before = words.get(at - 1);
        String first = words.get(0);
        if (isDump(words) && (first.endsWith(":") || words.get(1).length() != first.length())) {
            boolean isOffset = word.length() == first.length()
                    && word.matches(first.endsWith(":") ? "(0x)?\\p{XDigit}+:" : "\\p{XDigit}+");
            return isOffset || word.equals("*");
        }
        boolean wasQuoted = word.contains(" ") || before.contains(" ");
        boolean areTwoFrames = isOwnFrame(word) && isOwnFrame(before) && !first.startsWith("<");
        return wasQuoted || word.startsWith("$G") || areTwoFrames || isBase64Line(before);
    }

    private static boolean isDump(List<String> words) {
        return words.get(0).contains("0000") && words.get(0).matches(FIRST_OFFSET);
    }

    private static boolean isBase64Line(String word) {
        return word.length() >= 64 && !isHex(word) && word.matches(BASE64_LINE);
    }

    private static boolean isOwnFrame(String word) {
        return (word.length() >= 6 && isHex(word)) || word.startsWith("b'");
    }

    private static boolean isHex(String word) {
        return !word.isEmpty() && Hex.end(word, Hex.skipPrefix(word, 0)) == word.length();
    }
}

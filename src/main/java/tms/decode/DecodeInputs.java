package tms.decode;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Sorts the arguments of {@code decode} into files and pastes. */
public final class DecodeInputs {
    private static final Pattern FILE_NAME =
            Pattern.compile("[^\\n'\"(){}\\[\\]<>=|]*(?:\\.[A-Za-z]\\w{0,7}|\\.log\\.\\d+)");
    private static final Pattern PATH =
            Pattern.compile("[^\\n'\"(){}\\[\\]<>|]*(?:/|\\\\(?![x\\d]))[^\\n'\"(){}\\[\\]<>|]*");
    private static final Pattern HEX_LIKE =
            Pattern.compile("\\W*+[a-fA-F]{0,4}\\d.*|[\\[{<].*|&H.*|\\p{XDigit}++|b?x\\p{XDigit}{2}x?.*");
    private static final Pattern ESCAPE = Pattern.compile("\\\\(?:x\\p{XDigit}{2}|u00|[0-3][0-7]{2}|0\\\\)");
    private static final Pattern LONG_HEX = Pattern.compile("(?:0x)?\\p{XDigit}{6,}+");

    private static final Pattern BYTE = Pattern.compile("\\p{XDigit}{2}");

    /** A full line of base64, as MIME and PEM wrap it. */
    private static final Pattern BASE64_LINE = Pattern.compile("[A-Za-z\\d+/]{64}(?:[A-Za-z\\d+/]{12})?");

    private static final Pattern BASE64 = Pattern.compile("[A-Za-z\\d+/]++=*+");

    private static final Pattern PUNCTUATION = Pattern.compile("[./]++");

    private static final Pattern FIRST_OFFSET = Pattern.compile("(?:0x)?0{4,16}:?");

    /** One input: a file's name, a dash, or else the text of a paste. */
    public record Input(String content, boolean isPaste) {}

    private DecodeInputs() {}

    /** The test tells whether a text has radio data in it, for the arguments that could as well be names. */
    public static List<Input> of(List<String> words, Predicate<String> holdsData) {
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

    /** Within a paste, a dot is no folder, and neither is a byte such as "db". */
    private static boolean continuesPaste(List<String> run, String word) {
        if (run.isEmpty()) {
            return false;
        }
        boolean isNextByte = BYTE.matcher(word).matches()
                && BYTE.matcher(run.get(run.size() - 1)).matches();
        boolean isNextLine = BASE64.matcher(word).matches() && isBase64Line(run.get(run.size() - 1));
        return isNextByte || isNextLine || PUNCTUATION.matcher(word).matches() || takesAllWords(run);
    }

    /** A comment, or the column of characters in a dump, may hold anything, such as the name of a file. */
    private static boolean takesAllWords(List<String> run) {
        boolean isDump = run.size() > 1 && FIRST_OFFSET.matcher(run.get(0)).matches();
        return isDump || run.contains("//") || run.contains("#");
    }

    private static boolean isFile(String word, Predicate<String> holdsData) {
        if (word.equals("-") || new File(word).exists()) {
            return true;
        }
        if (ESCAPE.matcher(word).find() || word.startsWith("$G") || word.startsWith("//")) {
            return false;
        }
        boolean looksLikeName =
                FILE_NAME.matcher(word).matches() || PATH.matcher(word).matches();
        return looksLikeName && !holdsData.test(word);
    }

    /** Words that are nothing like data are the names of files that are not there. */
    private static void addRun(List<String> run, Predicate<String> holdsData, List<Input> inputs) {
        String text = joined(run);
        if (run.stream().anyMatch(DecodeInputs::looksLikeData) || (!run.isEmpty() && holdsData.test(text))) {
            inputs.add(new Input(text, true));
        } else {
            run.forEach(word -> inputs.add(new Input(word, false)));
        }
        run.clear();
    }

    private static boolean looksLikeData(String word) {
        return word.startsWith("$G")
                || word.contains("\n")
                || ESCAPE.matcher(word).find()
                || HEX_LIKE.matcher(word).matches();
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
        if (FIRST_OFFSET.matcher(first).matches()
                && (first.endsWith(":") || words.get(1).length() != first.length())) {
            boolean isOffset = word.length() == first.length()
                    && word.matches(first.endsWith(":") ? "(0x)?\\p{XDigit}+:" : "\\p{XDigit}+");
            return isOffset || word.equals("*");
        }
        boolean wasQuoted = word.contains(" ") || before.contains(" ");
        boolean areTwoFrames = isOwnFrame(word) && isOwnFrame(before) && !first.startsWith("<");
        return wasQuoted || word.startsWith("$G") || areTwoFrames || isBase64Line(before);
    }

    private static boolean isBase64Line(String word) {
        return BASE64_LINE.matcher(word).matches() && !LONG_HEX.matcher(word).matches();
    }

    private static boolean isOwnFrame(String word) {
        return LONG_HEX.matcher(word).matches() || word.startsWith("b'");
    }
}

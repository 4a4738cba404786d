package tms.decode.paste;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The less usual ways to write bytes. Each gives what a line would be in it, and {@link NotationReader} keeps what is a packet. */
enum Notation {
    DECIMAL("decimal numbers"),
    SHORT_HEX("hex without leading zeros"),
    OCTAL("octal numbers"),
    BASE64("base64"),
    ESCAPES("backslash escapes"),
    PERCENT("percent escapes"),

    /** What a shell leaves of escapes that stood in no quotes. */
    BARE_ESCAPES(
            "escapes whose backslashes the shell has removed; a line break then reads as n, so put the paste in quotes");

    private static final int SHORTEST = 3;
    private static final Pattern NUMBER_WORD = Pattern.compile("(?:(?<!\\w)-)?[\\w.]++");
    private static final Pattern DECIMAL_BYTE = Pattern.compile("-?(?:0|[1-9]\\d{0,2})|0\\d\\d");
    private static final Pattern HEX_BYTE = Pattern.compile("(?:0[xX])?(\\p{XDigit}{1,2})h?");
    private static final Pattern OCTAL_BYTE = Pattern.compile("(?:0o?)?([0-3]?[0-7]{1,2})");
    private static final Pattern BASE64_WORD = Pattern.compile("[\\w+/-]{2,}+");
    private static final Pattern BARE_ESCAPE = Pattern.compile("x\\p{XDigit}{2}");
    private static final Pattern PERCENT_ESCAPE = Pattern.compile("%\\p{XDigit}{2}");

    final String description;

    Notation(String description) {
        this.description = description;
    }

    List<byte[]> readings(String line) {
        return switch (this) {
            case DECIMAL, SHORT_HEX, OCTAL -> numberRuns(line);
            case BASE64 -> base64Words(line);
            case ESCAPES -> line.indexOf('\\') < 0 ? List.of() : List.of(Literals.unquoted(line));
            case PERCENT -> marked(line.replaceFirst("\\bE%", "%45%"), PERCENT_ESCAPE);
            case BARE_ESCAPES -> line.indexOf('\\') < 0 ? marked(withLineBreak(line), BARE_ESCAPE) : List.of();
        };
    }

    /** A run in which every number has two digits is ordinary hex, which is not this class's to read. */
    private List<byte[]> numberRuns(String line) {
        List<byte[]> runs = new ArrayList<>();
        var run = new ByteArrayOutputStream();
        boolean isUnusual = false;
        for (Matcher words = NUMBER_WORD.matcher(line); words.find(); ) {
            String word = words.group();
            Integer value = number(word);
            if (value != null) {
                run.write(value);
                isUnusual |= word.length() != 2 || this == DECIMAL;
            } else if (!word.equals("byte")) { // a cast in Java
                addRun(runs, run, isUnusual);
                isUnusual = false;
            }
        }
        addRun(runs, run, isUnusual);
        return runs;
    }

    private static void addRun(List<byte[]> runs, ByteArrayOutputStream run, boolean isUnusual) {
        if (isUnusual && run.size() > 0) {
            runs.add(run.toByteArray());
        }
        run.reset();
    }

    private @Nullable Integer number(String word) {
        if (word.length() > "0o377".length()) {
            return null;
        }
        if (this == DECIMAL) {
            int value = DECIMAL_BYTE.matcher(word).matches() ? Integer.parseInt(word) : Integer.MAX_VALUE;
            return value >= Byte.MIN_VALUE && value <= 255 ? value : null;
        }
        Matcher digits = (this == OCTAL ? OCTAL_BYTE : HEX_BYTE).matcher(word);
        return digits.matches() ? Integer.valueOf(digits.group(1), this == OCTAL ? 8 : 16) : null;
    }

    private static List<byte[]> base64Words(String line) {
        List<byte[]> words = new ArrayList<>();
        for (Matcher word = BASE64_WORD.matcher(line); word.find(); ) {
            boolean isWholeLine =
                    word.start() == 0 && line.substring(word.end()).matches("=*");
            if (isWholeLine || word.end() - word.start() > SHORTEST) {
                // A last character that stands alone holds no whole byte.
                String digits =
                        line.substring(word.start(), word.end() - ((word.end() - word.start()) % 4 == 1 ? 1 : 0));
                words.add(Base64.getDecoder().decode(digits.replace('-', '+').replace('_', '/')));
            }
        }
        return words;
    }

    /** The line break that opens a text is the only one that is known for sure. */
    private static String withLineBreak(String line) {
        return line.replaceFirst("rx00nx00", "x0dx00x0ax00")
                .replaceFirst("^b?x00rx00n", "x00x0dx00x0a")
                .replaceFirst("^b?x00n(?=x[ae]0)", "x00x0a");
    }

    /** From the first mark on, each mark is a byte, and any other character stands for itself. */
    private static List<byte[]> marked(String line, Pattern mark) {
        Matcher marks = mark.matcher(line);
        var out = new ByteArrayOutputStream();
        int at = -1;
        while (marks.find()) {
            out.writeBytes(
                    line.substring(at < 0 ? marks.start() : at, marks.start()).getBytes(ISO_8859_1));
            out.write(Integer.parseInt(line, marks.start() + 1, marks.end(), 16));
            at = marks.end();
        }
        return at < 0 ? List.of() : List.of(out.toByteArray());
    }
}

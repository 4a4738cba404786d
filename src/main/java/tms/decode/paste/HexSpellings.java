package tms.decode.paste;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tms.decode.line.LogLine;

/** Rewrites the odd spellings of ordinary hex, so that the other readers need not know them. */
final class HexSpellings {
    /** As assemblers, Basic and serial terminals write bytes: $0D, &amp;H0D and &lt;0D&gt;. */
    private static final Pattern MARKED_BYTES = Pattern.compile("(?:(?:\\$|&H|<)\\p{XDigit}{2}\\b>?[, ]*+){3,}+");

    /** A byte above 127 that C or Java has printed as an int, beside another byte. */
    private static final Pattern WIDENED_BYTE =
            Pattern.compile("(?i)(?<=\\b\\p{XDigit}{1,2}[ ,:] ?)((?:0x)?)f{6}(?=[89a-f]\\p{XDigit}\\b)");

    /** The address before gdb's bytes, as in "0x5555a0 &lt;packet+8&gt;:". */
    private static final Pattern DEBUGGER_ADDRESS =
            Pattern.compile("0x\\p{XDigit}{6,16}+(?: <[\\w+]{1,100}>)?:\\s++(?=0x\\p{XDigit}{2}\\b)");

    /** How Apple's NSData prints itself. */
    private static final Pattern IN_ANGLE_BRACKETS = Pattern.compile("^<((?:\\p{XDigit}{8} )++\\p{XDigit}{2,8})>$");

    private HexSpellings() {}

    /** Returns the same line if it has none. Each pattern runs only after a quick look, since every line of a log comes here. */
    static LogLine rewrite(LogLine line) {
        String text = line.text();
        if (text.indexOf('<') >= 0 || text.indexOf('$') >= 0 || text.indexOf('&') >= 0) {
            text = MARKED_BYTES.matcher(text).replaceAll(run -> Matcher.quoteReplacement(withoutMarks(run.group())));
            text = IN_ANGLE_BRACKETS.matcher(text).replaceFirst("$1");
        }
        if (text.contains("ffffff") || text.contains("FFFFFF")) {
            text = WIDENED_BYTE.matcher(text).replaceAll("$1");
        }
        if (text.startsWith("0x")) {
            text = DEBUGGER_ADDRESS.matcher(text).replaceAll("");
        }
        if (text.contains("\\\\x")) {
            text = text.replace("\\\\", "\\"); // escapes that were escaped again, as in a JSON log
        }
        return text.equals(line.text()) ? line : new LogLine(text.strip(), line.indented(), line.number());
    }

    private static String withoutMarks(String bytes) {
        return bytes.replace("&H", "").replaceAll("[$<]", "").replace('>', ' ');
    }
}

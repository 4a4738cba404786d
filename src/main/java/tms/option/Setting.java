package tms.option;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tms.strings.BadInputException;

/**
 * An option's value as it was written, and where.
 *
 * @param source the option, the variable, or the key with its file and line
 */
public record Setting(String value, String source) {
    /**
     * This setting as a kind of value reads it. Quotes and a comment are taken off only if the value makes no sense
     * with them: in a subject they are part of it.
     */
    Setting fittedTo(Values.Kind<?> kind) {
        try {
            kind.parse(value);
            return this;
        } catch (BadInputException asWritten) {
            String bare = bare(value);
            return bare.isEmpty() ? this : new Setting(bare, source);
        }
    }

    /** A value without the quotes around it and the comment after it. */
    static String bare(String value) {
        Matcher quoted = Pattern.compile("([\"'])(.*?)\\1\\s*+([#;].*)?").matcher(value);
        return quoted.matches()
                ? quoted.group(2)
                : value.replaceFirst("(\\s;|\\s?#).*", "").strip();
    }
}

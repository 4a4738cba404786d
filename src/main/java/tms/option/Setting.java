package tms.option;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tms.strings.BadInputException;

/**
 * An option's value as it was written, and where.
 *
 * @param source the option, the variable, or the key with its file and line
 */
public record Setting(String value, String source) {
    private static final List<String> ON = List.of("on", "yes", "true");
    private static final String USUAL_HISTORY = "90d";

    /** What {@link #read} has made of it. The text is the value as it was understood. */
    record Read<T>(T value, String text) {}

    /** Quotes and a comment are taken off only if the value makes no sense with them: in a subject they are part of it. */
    <T> Read<T> read(String option, Values.Kind<T> kind) {
        try {
            return read(option, kind, value);
        } catch (BadInputException asWritten) {
            try {
                return read(option, kind, bare(value).isEmpty() ? value : bare(value));
            } catch (BadInputException e) {
                throw asWritten.at(source);
            }
        }
    }

    private static <T> Read<T> read(String option, Values.Kind<T> kind, String text) {
        String meant = option.equals("history") && ON.contains(text.toLowerCase(Locale.ROOT)) ? USUAL_HISTORY : text;
        return new Read<>(kind.parse(meant), meant);
    }

    /** A value without the quotes around it and the comment after it. */
    static String bare(String value) {
        Matcher quoted = Pattern.compile("([\"'])(.*?)\\1\\s*+([#;].*)?").matcher(value);
        return quoted.matches()
                ? quoted.group(2)
                : value.replaceFirst("(\\s;|\\s?#).*", "").strip();
    }
}

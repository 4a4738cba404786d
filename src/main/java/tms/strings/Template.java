package tms.strings;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A text with fields, such as "Morning {Name}". A doubled brace is a brace. It has no logic, and what is filled in is not read again.
 *
 * <p>The values come from a function. It is given a field's name, stripped and in lower case, and returns null if there is no such field.
 */
public record Template(String text) {
    private static final Pattern PIECE = Pattern.compile("\\{\\{|}}|\\{ *+([^{}\\n]{1,200})}");
    private static final String UNKNOWN = "?";

    /** The names as they are written, each once. */
    public List<String> fields() {
        return PIECE.matcher(text)
                .results()
                .map(piece -> piece.group(1))
                .filter(Objects::nonNull)
                .map(String::strip)
                .distinct()
                .toList();
    }

    /** The fields that have no value, as they are written. */
    public List<String> unknownFields(Function<String, @Nullable String> values) {
        return fields().stream().filter(field -> valueOf(field, values) == null).toList();
    }

    /** A field that has no value becomes a question mark. */
    public String fill(Function<String, @Nullable String> values) {
        return PIECE.matcher(text).replaceAll(piece -> Matcher.quoteReplacement(filled(piece, values)));
    }

    private static String filled(MatchResult piece, Function<String, @Nullable String> values) {
        if (piece.group(1) == null) {
            return piece.group().substring(1);
        }
        return Objects.requireNonNullElse(valueOf(piece.group(1), values), UNKNOWN);
    }

    private static @Nullable String valueOf(String field, Function<String, @Nullable String> values) {
        return values.apply(field.strip().toLowerCase(Locale.ROOT));
    }
}

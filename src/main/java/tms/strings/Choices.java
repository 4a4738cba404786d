package tms.strings;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Constants by the names that users type. */
public final class Choices {
    private Choices() {}

    /** Such as {@code dmr-standard}. */
    public static String name(Object constant) {
        return constant.toString().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static List<String> names(Object[] values) {
        List<String> names = new ArrayList<>();
        for (Object value : values) {
            names.add(name(value));
        }
        return names;
    }

    /** The value with this name, in any case. */
    public static <T> T named(T[] values, String text) {
        int index = names(values).indexOf(text.toLowerCase(Locale.ROOT));
        if (index < 0) {
            throw new BadInputException(SafeText.quote(text) + " is not one of " + String.join(", ", names(values)));
        }
        return values[index];
    }
}

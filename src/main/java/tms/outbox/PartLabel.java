package tms.outbox;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The "2/3 " with which each part of a long text starts. */
public final class PartLabel {
    private static final Pattern LABEL = Pattern.compile("^(\\d+)/\\d+ ");

    private PartLabel() {}

    public static String remove(String part) {
        return LABEL.matcher(part).replaceFirst("");
    }

    /** Whether these words go on from the part before them. */
    public static boolean continues(String part) {
        Matcher label = LABEL.matcher(part);
        return label.find() && !label.group(1).equals("1");
    }
}

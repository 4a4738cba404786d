package tms.decode.line;

import java.util.regex.Pattern;
import tms.decode.event.Event;

/**
 * A line of text.
 *
 * @param text without colour codes, quoting and the spaces at its ends, with a character for each byte
 * @param indented whether it started with a space
 * @param number its place in the input, from 1
 */
public record LogLine(String text, boolean indented, long number) {
    /** How an ellipsis and curled quotes begin in UTF-8. A forum puts them in the place of the plain ones. */
    private static final String PUNCTUATION = "\u00E2\u0080";

    /** A pager or an editor shows the escape character as {@code ^[}, and so it gets pasted. */
    private static final Pattern COLOURS = Pattern.compile("(?:\u001B|\\^\\[)\\[[0-9;]*+[A-Za-z]");

    private static final Pattern COMMENT =
            Pattern.compile("^#.*+|(?<=\\s)#\\s.*+|(?<![:\\w])//.*+|/\\*.{0,200}?\\*/", Pattern.DOTALL);

    public static LogLine of(String raw, long number) {
        String text = raw.replace("\u00C2\u00A0", " ").replace('\u00A0', ' ').replace("\u00EF\u00BB\u00BF", "");
        if (text.contains(PUNCTUATION)) {
            text = text.replace(PUNCTUATION + "\u00A6", "...")
                    .replaceAll(PUNCTUATION + "[\u0098\u0099]", "'")
                    .replaceAll(PUNCTUATION + "[\u009C\u009D]", "\"");
        }
        if (text.indexOf(0x1B) >= 0 || text.contains("^[[")) {
            text = COLOURS.matcher(text).replaceAll("");
        }
        int start = 0;
        while (start < text.length() && (text.charAt(start) == '>' || text.charAt(start) <= ' ')) {
            start++;
        }
        return new LogLine(text.substring(start).stripTrailing(), start > 0 && text.charAt(0) != '>', number);
    }

    public static String withoutComments(String line) {
        if (line.indexOf('#') < 0 && line.indexOf('/') < 0) {
            return line;
        }
        return COMMENT.matcher(line).replaceAll(" ");
    }

    /** The line's comments, joined. */
    public String comments() {
        var comments = new StringBuilder();
        if (text.indexOf('#') >= 0 || text.indexOf('/') >= 0) {
            COMMENT.matcher(text)
                    .results()
                    .forEach(comment -> comments.append(comment.group()).append(' '));
        }
        return comments.toString();
    }

    /** The line's place, with its time if it has a date. */
    public Event.Origin origin() {
        return new Event.Origin(number, Timestamps.time(text));
    }
}

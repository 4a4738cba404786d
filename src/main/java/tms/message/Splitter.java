package tms.message;

import java.util.ArrayList;
import java.util.List;

/** Splits a long text at words into numbered parts, such as "2/3 and then". */
final class Splitter {
    static final int MAX_PARTS = 10;

    private Splitter() {}

    /** The text itself if it fits; no parts at all if it needs more than ten. */
    static List<String> split(String text, int limit) {
        if (text.length() <= limit) {
            return List.of(text);
        }
        List<String> pieces = pieces(text, limit - "9/9 ".length());
        if (pieces.size() >= MAX_PARTS) {
            pieces = pieces(text, limit - "10/10 ".length());
        }
        List<String> parts = new ArrayList<>();
        for (int i = 0; i < pieces.size() && pieces.size() <= MAX_PARTS; i++) {
            parts.add((pieces.size() == 1 ? "" : (i + 1) + "/" + pieces.size() + " ") + pieces.get(i));
        }
        return parts;
    }

    private static List<String> pieces(String text, int room) {
        List<String> pieces = new ArrayList<>();
        String rest = text.strip();
        while (room > 0 && !rest.isEmpty() && pieces.size() <= MAX_PARTS) {
            int end = Math.min(room, rest.length());
            int cut = end;
            while (cut > 0 && cut < rest.length() && !Character.isWhitespace(rest.charAt(cut))) {
                cut--;
            }
            if (cut == 0) {
                cut = end;
            } // one word fills the part
            pieces.add(rest.substring(0, cut).stripTrailing());
            rest = rest.substring(cut).stripLeading();
        }
        return pieces;
    }
}

package tms.message;

import java.util.ArrayList;
import java.util.List;

/** Splits a long text at words into numbered parts, such as "2/3 and then". */
final class Splitter {
    static final int MAX_PARTS = 10;
    private static final String ELLIPSIS = "...";

    /**
     * What is added to a question.
     *
     * @param instruction follows the text in the last part, as in "Reply OK"
     * @param number ends every part, as in " #107"
     */
    record Ending(String instruction, String number) {
        static final Ending NONE = new Ending("", "");

        /** A record's own equals is linked when it is first called, which would slow every start. */
        boolean isSameAs(Ending other) {
            return instruction.equals(other.instruction) && number.equals(other.number);
        }

        /** The instruction as a sentence that follows some words. */
        String after(String words) {
            if (instruction.isEmpty()) {
                return "";
            }
            boolean endsSentence = ".!?:;,…".indexOf(words.charAt(words.length() - 1)) >= 0;
            return (endsSentence ? " " : ". ") + instruction;
        }
    }

    private final int limit;
    private final int maxParts;
    private final Ending ending;

    /** The limit is that of one part, with all that is added to it. */
    Splitter(int limit, int maxParts, Ending ending) {
        this.limit = limit;
        this.maxParts = maxParts;
        this.ending = ending;
    }

    /** The whole text in parts; none if it needs too many. */
    List<String> split(String text) {
        String closing = ending.after(text);
        if (text.length() + closing.length() <= room(1)) {
            return finish(List.of(text));
        }
        List<String> pieces = pieces(text, room(2), closing);
        if (pieces.size() >= MAX_PARTS) {
            pieces = pieces(text, room(MAX_PARTS), closing);
        }
        return pieces.size() > maxParts ? List.of() : finish(pieces);
    }

    /** As much of a text as fits, and then "..."; no parts if nothing fits. */
    List<String> cut(String text) {
        int room = room(maxParts);
        int lastRoom = room - ELLIPSIS.length() - ending.after(ELLIPSIS).length();
        if (lastRoom <= 0) {
            return List.of();
        }
        List<String> pieces = new ArrayList<>();
        String rest = text.strip();
        while (pieces.size() < maxParts - 1 && rest.length() > room) {
            rest = takePiece(rest, wordBoundary(rest, room), pieces);
        }
        int end = wordBoundary(rest, lastRoom);
        if (end < lastRoom / 2) { // a long word is cut rather than left out
            end = Math.min(lastRoom, rest.length());
        }
        pieces.add(rest.substring(0, end).stripTrailing() + ELLIPSIS);
        return finish(pieces);
    }

    /** What is left for the words in each of so many parts. */
    private int room(int parts) {
        int label = parts == 1 ? 0 : label(parts, parts).length();
        return limit - label - ending.number.length();
    }

    private static String label(int part, int parts) {
        return part + "/" + parts + " ";
    }

    /** The last piece leaves room for the closing. It stops at one piece more than are ever allowed. */
    private static List<String> pieces(String text, int room, String closing) {
        List<String> pieces = new ArrayList<>();
        int lastRoom = room - closing.length();
        String rest = text.strip();
        while (lastRoom > 0 && !rest.isEmpty() && pieces.size() <= MAX_PARTS) {
            boolean crowdsClosing = rest.length() > lastRoom && rest.length() <= room;
            rest = takePiece(rest, wordBoundary(rest, crowdsClosing ? rest.length() - 1 : room), pieces);
        }
        return pieces;
    }

    /** Returns the rest. */
    private static String takePiece(String text, int end, List<String> pieces) {
        pieces.add(text.substring(0, end).stripTrailing());
        return text.substring(end).stripLeading();
    }

    /** The end of the last word that fits, or of the room if one word fills it. */
    private static int wordBoundary(String text, int room) {
        if (text.length() <= room) {
            return text.length();
        }
        int end = room;
        while (end > 0 && !Character.isWhitespace(text.charAt(end))) {
            end--;
        }
        return end == 0 ? room : end;
    }

    private List<String> finish(List<String> pieces) {
        List<String> parts = new ArrayList<>();
        for (int i = 0; i < pieces.size(); i++) {
            String piece = pieces.get(i);
            String label = pieces.size() == 1 ? "" : label(i + 1, pieces.size());
            String closing = i == pieces.size() - 1 ? ending.after(piece) : "";
            parts.add(label + piece + closing + ending.number);
        }
        return parts;
    }
}

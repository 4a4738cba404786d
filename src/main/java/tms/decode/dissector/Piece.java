package tms.decode.dissector;

import tms.decode.event.Event;

/**
 * Bytes as they stand together in the input: a line of hex, a literal, a dump, or a part of a stream. A piece may hold a
 * frame, several, or a part of one.
 *
 * @param parties those that its line names
 * @param linked whether nothing but punctuation lies between it and the piece before
 */
public record Piece(
        byte[] bytes, Surroundings surroundings, Event.Origin origin, Event.Parties parties, boolean linked) {
    public Piece(byte[] bytes, Surroundings surroundings, Event.Origin origin) {
        this(bytes, surroundings, origin, Event.Parties.UNKNOWN, true);
    }

    int length() {
        return bytes.length;
    }

    boolean isAmongWords() {
        return surroundings == Surroundings.AMONG_WORDS;
    }
}

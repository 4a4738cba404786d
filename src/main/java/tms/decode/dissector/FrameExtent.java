package tms.decode.dissector;

import org.jspecify.annotations.Nullable;
import tms.decode.dissector.DissectorTable.Match;
import tms.protocol.Pdu;

/**
 * The rules for how far a frame reaches. One that is short of its size is continued by the next pieces, unless they start
 * frames of their own. One without a size, or with padding, goes on for as long as its lines are wrapped at one width.
 */
final class FrameExtent {
    /** Every signature lies within this many bytes of its frame's start. */
    static final int LOOKAHEAD = 66;

    private final PieceBuffer buffer;
    private final DissectorTable table;

    FrameExtent(PieceBuffer buffer, DissectorTable table) {
        this.buffer = buffer;
        this.table = table;
    }

    boolean isShort(@Nullable Match match) {
        return match != null && match.length() > buffer.spanSize();
    }

    /** Whether the pieces after the span may change how its frame is read. */
    boolean wantsMore(Match match, boolean isPaused) {
        if (isShort(match)) {
            return true;
        }
        if (!match.dissector().hasSize()) {
            return buffer.spanSize() < Pdu.MAX_SIZE;
        }
        int rest = buffer.spanSize() - match.length();
        if (buffer.isStream()) {
            // Some wrappers tell their size only by what follows them.
            return rest < LOOKAHEAD && (!isPaused || buffer.next() != null);
        }
        boolean mayBeWrapped = buffer.endsWithFullLine() && (buffer.joined() > 1 || buffer.hasUsualWidth());
        boolean mayBePadded = buffer.joined() > 1 && match.dissector().isEnvelope() && !match.is(Layer.BLOCKS);
        return mayBeWrapped && (rest > 0 || mayBePadded) && rest < LOOKAHEAD && !isFollowedByFrame(match);
    }

    private boolean isFollowedByFrame(Match match) {
        return table.probe(buffer.bytes(), buffer.cursor() + match.length(), buffer.end()) != null;
    }

    /**
     * Whether the next piece belongs to the span.
     *
     * @param match the frame that the span starts with, if any
     * @param own the frame that the piece starts with, if any
     */
    boolean continues(@Nullable Match match, Piece next, @Nullable Match own) {
        if (buffer.isStream() || (match != null && match.is(Layer.PCAP))) {
            return true;
        }
        boolean isNextLine = next.linked() || buffer.wouldWrap(next);
        if (match == null) {
            return isNextLine && (own == null || becomesEnvelope(next));
        }
        if (isShort(match)) {
            return own == null ? isNextLine : isPartOf(match, next, own);
        }
        if (own != null || !buffer.wouldWrap(next)) {
            return false;
        }
        return match.dissector().hasSize() ? next.linked() : staysText(match, next);
    }

    /** A link header shows itself only by the packet after it, and a burst by its sync. */
    private boolean becomesEnvelope(Piece next) {
        Match joined = table.probe(buffer.bytes(), buffer.cursor(), buffer.end() + next.length());
        return joined != null && joined.dissector().isEnvelope();
    }

    /** A piece that starts like a frame is one, unless it is just what the waiting frame lacks: its payload, or a line that starts so by chance. */
    private boolean isPartOf(Match waiting, Piece next, Match own) {
        int lacking = waiting.length() - buffer.spanSize();
        boolean isFullLine = next.length() == buffer.head().length() && next.length() < lacking;
        if (waiting.dissector().isEnvelope()
                && own.row().layer() != waiting.row().layer()) {
            boolean isNextLiteral = next.linked() && next.isAmongWords() && !own.fills(next.length());
            return next.length() == lacking || isFullLine || isNextLiteral;
        }
        return !own.fills(next.length()) && (next.length() == lacking || (isFullLine && buffer.joined() > 1));
    }

    /** At an unusual width, a text without a size must still read as one with the next piece, which may end in half a character. */
    private boolean staysText(Match match, Piece next) {
        if (next.isAmongWords() != buffer.head().isAmongWords()) {
            return false;
        }
        int end = buffer.end() + next.length();
        return buffer.hasUsualWidth()
                || match.dissector().resembles(buffer.copyTo(end), next.surroundings())
                || match.dissector().resembles(buffer.copyTo(end - 1), next.surroundings());
    }

    /** Whether the span is one frame. A wrapped frame that is cut short is one fault, but a cut line and the next are two. */
    boolean holdsTogether(Match match) {
        boolean isBeyondDoubt = buffer.joined() == 1 || buffer.isStream() || match.is(Layer.PCAP);
        if (isBeyondDoubt || match.length() == buffer.spanSize()) {
            return true;
        }
        if (isShort(match)) {
            return buffer.isWrapped() && (buffer.hasUsualWidth() || buffer.joined() > 2);
        }
        return buffer.isWrapped() || match.dissector().isEnvelope() || isFollowedByFrame(match);
    }

    /**
     * Where the span's frame ends. Bytes after it that start no other are its own: padding, or the sign of a wrong size, as
     * its dissector will tell.
     */
    int end(Match match) {
        int stop = Math.min(buffer.cursor() + match.length(), buffer.end());
        if (buffer.isStream()) {
            return match.dissector().hasSize()
                    ? stop
                    : endOfUnsized(match, Math.min(stop, buffer.cursor() + Pdu.MAX_SIZE));
        }
        boolean standsInOtherBytes = buffer.isPicked() && buffer.joined() == 1;
        if (stop == buffer.end() || standsInOtherBytes || match.is(Layer.BLOCKS) || isFollowedByFrame(match)) {
            return stop;
        }
        // Among words, a number such as the signal's strength may follow.
        boolean ignoresRest =
                buffer.head().isAmongWords() && (match.dissector().isEnvelope() || buffer.end() - stop == 1);
        return ignoresRest ? stop : table.findProven(buffer.bytes(), stop, buffer.end(), buffer.end());
    }

    /** In a stream, a text without a size reaches to the next of its kind, or to the next frame that proves itself. */
    private int endOfUnsized(Match match, int limit) {
        int next = buffer.cursor() + 2;
        while (next < limit && match.dissector().probe(buffer.bytes(), next, buffer.end()) == 0) {
            next += 2;
        }
        return table.findProven(buffer.bytes(), buffer.cursor() + 1, Math.min(next, limit), buffer.end());
    }
}

package tms.decode.dissector;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tms.air.Block;
import tms.decode.dissector.DissectorTable.Match;
import tms.decode.dissector.DissectorTable.Row;
import tms.decode.event.InputStatistics;
import tms.protocol.Pdu;

/**
 * Finds the frames in pieces of bytes, whether those are the lines of a paste or the parts of a binary stream.
 *
 * <p>At the start of a piece and after a frame, any dissector's probe will do. Elsewhere a frame must prove itself. {@link FrameExtent} says how far it reaches. A piece with no frame
 * in it is a <i>stray</i>, which is read as what it resembles, or is an error, or is passed over.
 */
public final class FrameScanner {

    /** Among words, a count or a type may stand before a frame. */
    private static final int MOST_LEADING = 3;

    /** So short a frame opens some line of any long dump. */
    private static final int LONGEST_BY_CHANCE = 9;

    private final Dissection out;
    private final DissectorTable table;
    private final PieceBuffer buffer = new PieceBuffer();
    private final FrameExtent extent;

    /** The latest run of strays of one width, which may be the dump of some other file. */
    private int strayWidth;

    private int strays;

    private boolean isWaiting;

    /** What is known of the pieces that may follow. */
    private enum Supply {
        FLOWING,
        PAUSED,
        ENDED
    }

    public FrameScanner(Dissection out) {
        this.out = out;
        table = out.table();
        extent = new FrameExtent(buffer, table);
    }

    /** Takes a piece, which must not be empty. Its frames are read as soon as it is clear where they end. */
    public void add(Piece piece) {
        if (buffer.isEmpty() && piece.surroundings() != Surroundings.STREAM) {
            Match match = matchOf(piece.bytes());
            if (match != null && match.fills(piece.length()) && !(strays > 0 && DissectorTable.isWeak(match.row()))) {
                strays = 0;
                out.outermost(match.row(), piece.bytes(), piece);
                return;
            }
        }
        buffer.add(piece);
        scan(Supply.FLOWING);
    }

    /** No more has come for now, as on a live pipe. A line that is not as wide as a wrapped one has then ended. */
    public void pause() {
        if (!buffer.isEmpty()) {
            scan(buffer.isStream() || isWaiting || buffer.hasUsualWidth() ? Supply.PAUSED : Supply.ENDED);
        }
    }

    /** Says that nothing continues the pieces so far. */
    public void flush() {
        scan(Supply.ENDED);
        strays = 0;
    }

    /** Whether the next piece may be the rest of something. */
    public boolean isOpen() {
        return !buffer.isEmpty();
    }

    /** Whether a frame has begun and is short of its size. */
    public boolean isWaiting() {
        return isWaiting;
    }

    /** How much of a frame some bytes show. */
    public enum Sighting {
        NONE,
        START,
        WHOLE
    }

    /** Looks at the start of some bytes, and past a number or two. */
    public Sighting sight(byte[] bytes) {
        Match match = matchOf(bytes);
        if (match != null && match.length() <= bytes.length) {
            return Sighting.WHOLE;
        }
        if (afterLeading(bytes, 0, bytes.length) > 0) {
            return Sighting.WHOLE;
        }
        int limit = Math.min(bytes.length, MOST_LEADING + 1);
        return match != null || table.findProven(bytes, 0, limit, bytes.length) < limit
                ? Sighting.START
                : Sighting.NONE;
    }

    /** The layer of the frame that some bytes start with, if it has one. */
    public @Nullable Layer layerOf(byte[] bytes) {
        Match match = table.probe(bytes, 0, bytes.length);
        return match == null ? null : match.row().layer();
    }

    private void scan(Supply supply) {
        isWaiting = false;
        while (!buffer.isEmpty()) {
            Match match = matchOfSpan();
            Piece next = buffer.next();
            if (!wantsMore(match, supply)) {
                take(match);
            } else if (next != null && extent.continues(match, next, matchOf(next.bytes()))) {
                buffer.joinNext();
            } else if (next != null || supply == Supply.ENDED) {
                take(match);
            } else {
                // On a live stream, a frame after other bytes must not wait for more to come.
                boolean mayPick = match == null && supply == Supply.PAUSED && buffer.isStream();
                if (!mayPick || !pickProven(buffer.end())) {
                    isWaiting = extent.isShort(match);
                    return;
                }
            }
        }
    }

    private @Nullable Match matchOf(byte[] bytes) {
        return matchOf(bytes, 0, bytes.length);
    }

    /** A data block has no signature. It is known by its size where one is expected, or by the CRC-9 of the first. */
    private @Nullable Match matchOf(byte[] bytes, int at, int end) {
        Match match = table.probe(bytes, at, end);
        int size = end - at;
        if ((match != null && match.fills(size)) || !Block.isDataSize(size)) {
            return match;
        }
        boolean isBlock = out.air().expects(size) || Block.opensConfirmedData(Arrays.copyOfRange(bytes, at, end));
        return isBlock ? new Match(table.of(Layer.BLOCKS), size) : match;
    }

    /** Blocks that stand end to end are of the usual size. */
    private @Nullable Match matchOfSpan() {
        boolean isApart = buffer.isAtHeadStart() && !buffer.isStream();
        Match match = isApart
                ? matchOf(buffer.bytes(), buffer.cursor(), buffer.end())
                : table.probe(buffer.bytes(), buffer.cursor(), buffer.end());
        boolean isOtherFrame = match != null && (isApart || match.fills(buffer.spanSize()));
        boolean mayBeBlock = !isOtherFrame
                && (!isApart || buffer.spanSize() > Block.SIZE)
                && buffer.head().linked()
                && !buffer.isPicked();
        return mayBeBlock && out.air().awaits(Block.SIZE) ? new Match(table.of(Layer.BLOCKS), Block.SIZE) : match;
    }

    /** Bytes that start with no frame may yet show a signature, or be a wrapped text that has none. */
    private boolean wantsMore(@Nullable Match match, Supply supply) {
        if (match != null) {
            return extent.wantsMore(match, supply == Supply.PAUSED);
        }
        return buffer.end() - buffer.headEnd() < FrameExtent.LOOKAHEAD
                || (buffer.spanSize() < Pdu.MAX_SIZE && resembledBySpan() != null);
    }

    /** Reads the span as one frame if it holds together, and otherwise its first piece alone. */
    private void take(@Nullable Match ofSpan) {
        if (ofSpan != null && extent.holdsTogether(ofSpan) && !isChanceInDump(ofSpan)) {
            deliver(ofSpan);
            return;
        }
        Row resembled = ofSpan == null && buffer.joined() > 1 ? resembledBySpan() : null;
        if (resembled != null) {
            deliver(resembled, buffer.end());
            return;
        }
        int horizon = buffer.end();
        buffer.unjoin();
        Match ofHead = matchOfSpan();
        if (ofHead != null && !isChanceInDump(ofHead)) {
            deliver(ofHead);
        } else {
            stray(horizon);
        }
    }

    private @Nullable Row resembledBySpan() {
        boolean isOneWrapped = !buffer.isStream()
                && buffer.isAtHeadStart()
                && buffer.isWrapped()
                && buffer.hasUsualWidth()
                && !isInDump();
        return isOneWrapped
                ? table.resembling(buffer.copyTo(buffer.end()), buffer.head().surroundings())
                : null;
    }

    /** A dump's lines follow each other at one width. Only its last is shorter. */
    private boolean isInDump() {
        int width = buffer.head().length();
        return buffer.head().linked() && ((strays > 0 && width == strayWidth) || (strays > 1 && width < strayWidth));
    }

    private boolean isChanceInDump(Match match) {
        boolean isSlight = match.length() <= LONGEST_BY_CHANCE && !match.fills(buffer.spanSize());
        return (isSlight || DissectorTable.isWeak(match.row())) && isInDump() && out.forced() == null;
    }

    private void deliver(Match match) {
        deliver(match.row(), extent.end(match));
    }

    private void deliver(Row row, int stop) {
        byte[] bytes = buffer.copyTo(stop);
        Piece head = buffer.head();
        buffer.skipTo(stop);
        strays = 0;
        out.outermost(row, bytes, head);
    }

    /** The first piece starts with no frame. The horizon is how far the bytes after it belong to it. */
    private void stray(int horizon) {
        Piece head = buffer.head();
        if (out.forced() != null && (!buffer.isStream() || horizon - buffer.cursor() <= Pdu.MAX_SIZE)) {
            deliver(table.of(Layer.PDU), buffer.isStream() ? horizon : buffer.headEnd());
            return;
        }
        boolean isApart = !buffer.isStream() && !buffer.isPicked();
        boolean isInDump = isInDump();
        Row resembled =
                isApart && !isInDump ? table.resembling(buffer.copyTo(buffer.headEnd()), head.surroundings()) : null;
        boolean mayFollowNumbers = head.isAmongWords() && !isInDump;
        int afterNumbers = mayFollowNumbers ? afterLeading(buffer.bytes(), buffer.cursor(), buffer.headEnd()) : 0;
        if (resembled != null) {
            deliver(resembled, buffer.headEnd());
        } else if (afterNumbers > 0) {
            buffer.skipTo(afterNumbers);
            deliver(requireNonNull(matchOf(buffer.bytes(), afterNumbers, buffer.headEnd())));
        } else if (!pickProven(horizon)) {
            passOver(isApart, isInDump);
            keepSpan(horizon);
        }
    }

    /** Moves on to a frame that starts inside the first piece. Returns whether there is one. */
    private boolean pickProven(int horizon) {
        int limit = buffer.isStream() ? Math.max(buffer.headEnd(), horizon - FrameExtent.LOOKAHEAD) : buffer.headEnd();
        int place = table.findProven(buffer.bytes(), buffer.cursor() + 1, limit, horizon);
        if (place == limit) {
            return false;
        }
        if (buffer.isStream()) {
            passOverStretch();
        }
        buffer.skipTo(place);
        buffer.markPicked();
        strays = 0;
        return true;
    }

    /** The place of a frame that fills a range but for a few bytes in front, or 0. */
    private int afterLeading(byte[] bytes, int at, int end) {
        for (int place = at + 1; place <= at + MOST_LEADING && place < end; place++) {
            Match match = matchOf(bytes, place, end);
            if (match != null && match.fills(end - place)) {
                return place;
            }
        }
        return 0;
    }

    private void passOverStretch() {
        if (strays == 0) {
            out.passOver("stretch of other bytes");
        }
        out.evidence().sawPiece(0);
        out.evidence().sawDump();
    }

    private void passOver(boolean isApart, boolean isInDump) {
        Piece head = buffer.head();
        byte[] bytes = buffer.copyTo(buffer.headEnd());
        if (buffer.isStream()) {
            passOverStretch();
        } else if (isApart && !head.isAmongWords() && table.carriesNoData(bytes)) {
            out.evidence().sawPiece(head.origin().line());
            out.passOver(InputStatistics.NO_DATA);
        } else if (isApart && head.surroundings() == Surroundings.LINE) {
            out.outermost(table.of(Layer.TMS), bytes, head); // to say what is wrong with it
        } else {
            out.evidence().sawPiece(head.origin().line());
            out.passOver(InputStatistics.UNKNOWN_HEX);
        }
        strays = isInDump ? strays + 1 : 1;
        strayWidth = head.length();
        if (strays > 2) {
            out.evidence().sawDump();
        }
        buffer.skipTo(buffer.headEnd());
    }

    /** In a long table of short pieces, joining them one by one for each stray would take the square of the time. */
    private void keepSpan(int horizon) {
        if (!buffer.isEmpty()
                && table.probe(buffer.bytes(), buffer.cursor(), horizon) == null
                && !out.air().expects(buffer.spanSize())) {
            while (buffer.end() < horizon) {
                buffer.joinNext();
            }
        }
    }
}

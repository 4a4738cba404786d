package tms.decode.dissector;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The pieces that a scanner has not finished with, as one run of bytes. The <i>span</i> is the part that may be one frame:
 * from the cursor, which lies in the first piece, to the end of the last piece that was joined to it.
 */
final class PieceBuffer {
    /** The widths in bytes at which tools usually wrap hex. */
    private static final Set<Integer> USUAL_WIDTHS = Set.of(8, 12, 16, 20, 24, 30, 32, 38, 40);

    private final List<Piece> pieces = new ArrayList<>();
    private byte[] bytes = new byte[256];
    private int size;

    /** The index of the first piece that is left, and where it starts. */
    private int first;

    private int start;

    private int cursor;
    private int joined;
    private int end;
    private boolean isEven;
    private boolean isPicked;

    void add(Piece piece) {
        if (start >= size - start) {
            compact();
        }
        if (size + piece.length() > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(size + piece.length(), 2 * bytes.length));
        }
        System.arraycopy(piece.bytes(), 0, bytes, size, piece.length());
        size += piece.length();
        pieces.add(piece);
        if (pieces.size() == first + 1) {
            unjoin();
        }
    }

    private void compact() {
        pieces.subList(0, first).clear();
        System.arraycopy(bytes, start, bytes, 0, size - start);
        size -= start;
        cursor -= start;
        end -= start;
        first = 0;
        start = 0;
    }

    boolean isEmpty() {
        return first == pieces.size();
    }

    byte[] bytes() {
        return bytes;
    }

    int cursor() {
        return cursor;
    }

    /** Where the span ends. */
    int end() {
        return end;
    }

    int spanSize() {
        return end - cursor;
    }

    byte[] copyTo(int stop) {
        return Arrays.copyOfRange(bytes, cursor, stop);
    }

    Piece head() {
        return pieces.get(first);
    }

    boolean isStream() {
        return head().surroundings() == Surroundings.STREAM;
    }

    /** Notes that a frame was picked out of the middle of the first piece, whose other bytes are then no fault. */
    void markPicked() {
        isPicked = true;
    }

    boolean isPicked() {
        return isPicked;
    }

    int headEnd() {
        return start + head().length();
    }

    boolean isAtHeadStart() {
        return cursor == start;
    }

    /** How many pieces the span lies in. */
    int joined() {
        return joined;
    }

    /** The piece after the span, if it has come. */
    @Nullable
    Piece next() {
        return first + joined < pieces.size() ? pieces.get(first + joined) : null;
    }

    void joinNext() {
        Piece next = requireNonNull(next());
        isEven = wouldWrap(next);
        end += next.length();
        joined++;
    }

    /** Ends the span with the first piece. */
    void unjoin() {
        joined = 1;
        end = headEnd();
        isEven = true;
    }

    /** Whether the span's pieces are as wide as the first, but for a shorter last one. */
    boolean isWrapped() {
        return isEven;
    }

    boolean endsWithFullLine() {
        return isEven && pieces.get(first + joined - 1).length() == head().length();
    }

    boolean wouldWrap(Piece next) {
        return endsWithFullLine() && next.length() <= head().length();
    }

    /** Whether the first piece is as wide as a tool would wrap it, or is a mere word. */
    boolean hasUsualWidth() {
        return USUAL_WIDTHS.contains(head().length()) || head().length() <= 4;
    }

    /** Moves the cursor, and drops the pieces that lie before it. */
    void skipTo(int place) {
        cursor = place;
        while (!isEmpty() && headEnd() <= cursor) {
            start = headEnd();
            first++;
            isPicked = false;
        }
        if (!isEmpty()) {
            unjoin();
        }
    }
}

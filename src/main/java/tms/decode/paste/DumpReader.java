package tms.decode.paste;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tms.decode.dissector.Dissection;
import tms.decode.dissector.Frame;
import tms.decode.dissector.Piece;
import tms.decode.dissector.Surroundings;
import tms.decode.event.Event;

/** Collects the lines of a dump with offsets into one frame. */
final class DumpReader {
    private static final int[] BASES = {16, 8, 10};

    /** The column numbers above PowerShell's dumps. */
    private static final String RULER = "00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F";

    private final Dissection out;
    private final ByteArrayOutputStream data = new ByteArrayOutputStream();
    /** The first line's place, while a dump is open. */
    private Event.@Nullable Origin origin;

    private byte[] lastLine = new byte[0];
    private long size;
    private int base;
    private boolean swapped;
    private boolean repeating;
    private boolean delivered;

    DumpReader(Dissection out) {
        this.out = out;
    }

    /** Returns whether the line continues the open dump, and if so reads it. */
    boolean continues(String line) {
        if (line.equals(RULER)) {
            return true;
        }
        if (origin == null) {
            return false;
        }
        DumpLine next = DumpLine.parse(line, offset -> baseOf(offset) > 0);
        if (next == null) {
            repeating = (" " + line.strip()).endsWith(" *") && first(line) == null;
            return repeating;
        }
        base = baseOf(next.offset());
        long offset = value(next.offset(), base);
        while (size + lastLine.length <= offset && size <= Frame.LIMIT) {
            append(lastLine);
        }
        size = offset;
        repeating = false;
        boolean last = next.bytes().length < lastLine.length && (!swapped || next.bytes().length == 0);
        append(next.bytes());
        if (last) {
            deliver(); // at once, for a live pipe; a line with only the length may still follow
        }
        return true;
    }

    /** The first line of a dump, if this is one. */
    static @Nullable DumpLine first(String line) {
        DumpLine first = null;
        if (line.contains("0000") && !line.startsWith("#")) {
            first = DumpLine.parse(line, offset -> value(offset, 16) == 0);
        }
        return first == null || first.bytes().length == 0 ? null : first;
    }

    void open(DumpLine first, Event.Origin place) {
        origin = place;
        swapped = first.swapped();
        size = base = 0;
        repeating = delivered = false;
        append(first.bytes());
    }

    private void append(byte[] bytes) {
        size += bytes.length;
        if (bytes.length > 0) {
            lastLine = bytes;
        }
        if (size > Frame.LIMIT && !delivered) {
            out.fail(
                    requireNonNull(origin),
                    "the dump is longer than the limit of 1 MiB for one packet; decode the file itself");
            delivered = true;
        } else if (!delivered) {
            data.writeBytes(bytes);
        }
    }

    /** The base in which an offset follows on from the data so far, or 0. {@code od} counts in octal. */
    private int baseOf(String offset) {
        for (int candidate : BASES) {
            long ahead = value(offset, candidate) - size;
            boolean follows = ahead == 0 || (swapped && ahead == -1) || (repeating && ahead > 0);
            if (follows
                    && (base == 0 || base == candidate || size <= 8)
                    && (!repeating || base != 0 || ahead % lastLine.length == 0)) {
                return candidate;
            }
        }
        return 0;
    }

    private static long value(String digits, int base) {
        long value = 0;
        for (int i = 0; i < digits.length(); i++) {
            int digit = Character.digit(digits.charAt(i), base);
            if (digit < 0 || value > 1L << 40) {
                return Integer.MIN_VALUE;
            }
            value = value * base + digit;
        }
        return value;
    }

    private void deliver() {
        if (origin != null && !delivered) {
            delivered = true;
            out.read(new Piece(
                    Arrays.copyOf(data.toByteArray(), (int) Math.min(size, data.size())),
                    Surroundings.ENCLOSED,
                    origin));
        }
    }

    boolean isOpen() {
        return origin != null;
    }

    void close() {
        if (origin != null) {
            deliver();
            origin = null;
            data.reset();
        }
    }
}

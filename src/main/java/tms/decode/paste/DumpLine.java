package tms.decode.paste;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tms.decode.line.Hex;

/**
 * A line of a dump with offsets.
 *
 * @param offset the offset as written, since only the lines around it tell its base
 * @param bytes the data, without the ASCII column
 * @param swapped whether the dump shows little-endian words, whose last may be half padding
 */
record DumpLine(String offset, byte[] bytes, boolean swapped) {
    private static final int MAX_PREFIX = 200;
    private static final int MAX_WORDS = 256;
    private static final int OD_OFFSET = 7;

    /** Reads a line whose offset is one that the test accepts. */
    static @Nullable DumpLine parse(String line, Predicate<String> expected) {
        boolean afterHex = false;
        for (int at = 0; at < Math.min(line.length(), MAX_PREFIX); at = skipBlanks(line, wordEnd(line, at))) {
            int from = Hex.skipPrefix(line, at);
            int to = Hex.end(line, from);
            int end = wordEnd(line, at);
            boolean colon = to + 1 == end && line.charAt(to) == ':';
            boolean isOffset = to - from >= 4 && to - from <= 16 && (colon || (to == end && !afterHex));
            DumpLine found = null;
            if (isOffset && expected.test(line.substring(from, to))) {
                found = data(line, from, to, colon);
            }
            if (found != null) {
                return found;
            }
            afterHex = to == end && (to - from) % 2 == 0 && to - from <= 4;
        }
        return null;
    }

    private static @Nullable DumpLine data(String line, int from, int to, boolean colon) {
        String offset = line.substring(from, to);
        int at = skipBlanks(line, wordEnd(line, to));
        int width = wordEnd(line, at) - at;
        if (width == 0) {
            if (offset.length() < 6) {
                return null;
            }
            return new DumpLine(offset, new byte[0], false);
        } else if (!colon && offset.length() == OD_OFFSET && (width == 3 || width == 6)) {
            return octal(offset, line.substring(at).split(" +", -1), width);
        } else if (width % 2 != 0
                || Hex.end(line, at) != at + width
                || (!colon && (width > 4 || width == offset.length()))) {
            return null;
        }
        var out = new ByteArrayOutputStream();
        boolean od = !colon && (offset.length() == 6 || offset.length() == 7);
        for (int words = 0; words < MAX_WORDS; words++) {
            int end = wordEnd(line, at);
            if (end == at || end - at > width || (end - at) % 2 != 0 || Hex.end(line, at) != end) {
                break;
            }
            out.writeBytes(HexFormat.of().parseHex(line, at, end));
            int next = skipBlanks(line, end);
            boolean middle = width == 2 && out.size() % 8 == 0 && out.size() < 16 && next - end == 2;
            boolean full = width == 2 && !colon && !od && out.size() == 16;
            boolean gap = next - end > 1 && !middle && !(od && width == 4); // hexdump -x spaces its words widely
            if (full || gap || (!od && isAsciiColumn(line, next, out))) {
                break;
            }
            at = next;
        }
        byte[] bytes = out.toByteArray();
        boolean swapped = od && width == 4;
        for (int i = 0; swapped && i + 1 < bytes.length; i += 2) {
            byte first = bytes[i];
            bytes[i] = bytes[i + 1];
            bytes[i + 1] = first;
        }
        return new DumpLine(offset, bytes, swapped);
    }

    /** What {@code od} prints by default, which is little-endian words, or with {@code -b} bytes. */
    private static @Nullable DumpLine octal(String offset, String[] words, int width) {
        var out = new ByteArrayOutputStream();
        for (String word : words) {
            if (word.length() != width || !word.matches("[0-3][0-7]++")) {
                return null;
            }
            int value = Integer.parseInt(word, 8);
            out.write(value);
            if (width == 6) {
                out.write(value >> 8);
            }
        }
        return new DumpLine(offset, out.toByteArray(), width == 6);
    }

    /** A paste may have lost the gap before the ASCII column, but the column still spells the bytes. */
    private static boolean isAsciiColumn(String line, int from, ByteArrayOutputStream data) {
        if (line.length() - from > data.size()) {
            return false;
        }
        var spelled = new StringBuilder();
        for (byte b : data.toByteArray()) {
            if (b != ' ') {
                spelled.append(b > ' ' && b < 127 ? (char) b : '.');
            }
        }
        return line.substring(from).replace(" ", "").contentEquals(spelled);
    }

    private static int wordEnd(String line, int from) {
        int at = from;
        while (at < line.length() && line.charAt(at) > ' ') {
            at++;
        }
        return at;
    }

    private static int skipBlanks(String line, int from) {
        int at = from;
        while (at < line.length() && line.charAt(at) <= ' ') {
            at++;
        }
        return at;
    }
}

package tms.decode.paste;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tms.air.Block;
import tms.decode.line.Hex;

/** Finds the hex among the words of a log line. */
final class HexWords {
    /** A frame's first word is among the first few of a run; the ones before it are counters and lengths. */
    private static final int MAX_STARTS = 8;

    private HexWords() {}

    /** A word of hex digits, with what separates it from the one before. */
    private record Word(int from, int to, String gap) {
        boolean isLike(Word other) {
            return gap.equals(other.gap) && to - from <= other.to - other.from;
        }
    }

    /** The frames on a line; failing those, bytes that may continue one. */
    static List<byte[]> frames(String line, Function<byte[], FrameMatch> match, boolean continuing) {
        String text = line.replace("][", "] [").replace('[', ' ').replace(']', ' ');
        List<byte[]> frames = new ArrayList<>();
        byte[] other = null;
        for (List<Word> run : runs(text)) {
            byte[] best = best(text, run, match);
            if (best != null) {
                frames.add(best);
            } else {
                other = tail(text, run);
            }
        }
        if (frames.isEmpty()
                && other != null
                && (other.length >= 4
                        || (continuing
                                && Hex.start(text) < text.length()
                                && text.lastIndexOf(' ') + 1 == Hex.start(text)))) {
            return List.of(other);
        }
        return frames;
    }

    /** A whole frame, if need be without a number after it; else the start of one. */
    private static byte @Nullable [] best(String text, List<Word> run, Function<byte[], FrameMatch> match) {
        byte[] trimmed = null;
        byte[] started = null;
        for (int first = 0; first < Math.min(run.size(), MAX_STARTS); first++) {
            int last = first + 1;
            while (last < run.size()
                    && run.get(last).isLike(run.get(first + 1))
                    && width(run.get(last)) <= width(run.get(first))) {
                last++;
            }
            // One long word, the words of one style, or all of them.
            for (int end : new int[] {width(run.get(first)) >= 6 ? first + 1 : last, last, run.size()}) {
                byte[] bytes = bytes(text, run.subList(first, end));
                FrameMatch verdict = match.apply(bytes);
                if (verdict == FrameMatch.WHOLE && (started == null || Block.isDataSize(bytes.length))) {
                    return bytes;
                }
                if (started == null && verdict == FrameMatch.START && end >= last) {
                    started = bytes;
                }
            }
            byte[] shorter = bytes(text, run.subList(first, run.size() - 1));
            if (trimmed == null && match.apply(shorter) == FrameMatch.WHOLE) {
                trimmed = shorter;
            }
        }
        return trimmed != null ? trimmed : started;
    }

    /** The last words of one style: they may continue a frame from the line before. */
    private static byte[] tail(String text, List<Word> run) {
        int first = run.size() - 1;
        while (first > 0 && width(run.get(first - 1)) == width(run.get(first))) {
            first--;
        }
        return bytes(text, run.subList(first, run.size()));
    }

    private static int width(Word word) {
        return word.to - word.from;
    }

    private static byte[] bytes(String text, List<Word> words) {
        var out = new ByteArrayOutputStream();
        for (Word word : words) {
            out.writeBytes(HexFormat.of().parseHex(text, word.from, word.to));
        }
        return out.toByteArray();
    }

    private static List<List<Word>> runs(String text) {
        List<List<Word>> runs = new ArrayList<>();
        int gap = -1;
        for (int at = 0; at < text.length(); ) {
            char c = text.charAt(at);
            if (!Character.isLetterOrDigit(c) && Hex.skipPrefix(text, at) == at) {
                if (!Hex.isSeparator(c)) {
                    gap = -1;
                }
                at++;
                continue;
            }
            int from = Hex.skipPrefix(text, at);
            int to = from;
            while (to < text.length() && Character.isLetterOrDigit(text.charAt(to))) {
                to++;
            }
            boolean hex = to > from && (to - from) % 2 == 0 && Hex.end(text, from) == to;
            if (hex && gap < 0) {
                runs.add(new ArrayList<>());
            }
            if (hex) {
                runs.get(runs.size() - 1)
                        .add(new Word(from, to, gap < 0 || at == gap ? "" : text.substring(gap, gap + 1)));
            }
            gap = hex ? to : -1;
            at = to;
        }
        return runs;
    }
}

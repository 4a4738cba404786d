package tms.capture;

import java.io.IOException;
import java.util.List;

/** Finds the frames in text, a line at a time: plain hex, dumps, source literals and logs, in any mixture. */
final class TextReader {
    private final Layers layers;
    private final Joiner joiner;
    private final Dump dump;
    private final LogLabels labels;
    private Event.Origin origin = new Event.Origin(0, null);
    /** Whether the line before was part of an array that has not been closed. */
    private boolean inArray;

    TextReader(Layers layers) {
        this.layers = layers;
        joiner = new Joiner(layers);
        dump = new Dump(layers);
        labels = new LogLabels(layers);
    }

    void read(Lines lines) throws IOException {
        try {
            while (lines.advance()) {
                origin = new Event.Origin(lines.number(), null);
                if (lines.tooLong()) {
                    flush();
                    layers.fail(origin, "the line is longer than the limit of 1 MiB");
                } else {
                    line(lines.latin1());
                }
            }
        } finally {
            flush();
        }
    }

    private void flush() {
        dump.close();
        joiner.flush();
    }

    private void line(String raw) {
        // One long word of hex, the commonest line, can be none of the other forms.
        byte[] word = raw.length() > 16 && raw.indexOf(' ') < 0 && raw.indexOf(',') < 0 && raw.indexOf('\t') < 0
                ? Hex.parse(raw)
                : null;
        if (word != null && word.length > 7) {
            dump.close();
            add(word, true);
            return;
        }
        String line = LogLine.clean(raw);
        if ((line.isBlank() && dump.isOpen()) || dump.continues(line)) {
            return;
        }
        dump.close();
        DumpLine first = line.startsWith("#") ? null : Dump.first(line);
        if (first != null) {
            joiner.flush();
            dump.open(first, origin, labels.take());
        } else if (!literal(line)) {
            hex(LogLine.withoutComments(line).strip());
        }
    }

    private boolean literal(String line) {
        byte[] bytes = line.startsWith("#") || line.startsWith("//") ? null : Literals.quoted(line);
        String code = LogLine.withoutComments(line).strip();
        if (bytes == null && (inArray || code.indexOf(',') >= 0)) {
            bytes = Literals.array(code, inArray);
        }
        boolean closed = code.lastIndexOf('}') > code.lastIndexOf('{')
                || code.lastIndexOf(']') > Math.max(code.lastIndexOf('['), code.lastIndexOf('{'));
        inArray = !closed
                && (code.endsWith("{")
                        || code.endsWith("[")
                        || (code.endsWith(",") && bytes != null)
                        || (inArray && code.isEmpty()));
        if (bytes != null) {
            add(bytes, code.isEmpty() || !Character.isLetter(code.charAt(0)) || code.startsWith("b'"));
        }
        return bytes != null;
    }

    private void hex(String line) {
        byte[] bare = Hex.parse(line);
        if (bare != null && bare.length > 0 && judge(bare) == 2) {
            add(bare, true);
            return;
        }
        String text = LogLine.withoutStamps(line);
        if (bare != null
                && bare.length > 0
                && text.equals(line)
                && (judge(bare) == 1 || joiner.isWaiting() || !hasFrameInside(line))) {
            if (joiner.isWaiting() || line.chars().anyMatch(Character::isDigit)) { // "add face" is prose
                add(bare, true);
            }
            return;
        }
        labels.read(line);
        Event.Failure typo = bare == null && text.equals(line) ? Hex.diagnose(line) : null;
        List<byte[]> frames = LogLine.frames(text, this::judge);
        if (typo != null && (frames.isEmpty() || judge(frames.get(0)) < 2 || line.indexOf(' ') < 0)) {
            joiner.flush();
            layers.fail(origin, typo);
        } else if (frames.isEmpty() && !joiner.isWaiting()) {
            joiner.flush();
        } else {
            frames.forEach(bytes -> add(bytes, false));
        }
    }

    /** Whether a line of hex is really a counter or a Unix time before a frame. */
    private boolean hasFrameInside(String line) {
        int space = line.indexOf(' ');
        byte[] rest = space > 4 ? Hex.parse(line.substring(space)) : null;
        return rest != null && judge(rest) == 2;
    }

    private int judge(byte[] bytes) {
        return joiner.judge(bytes, labels.peek());
    }

    private void add(byte[] bytes, boolean bare) {
        joiner.add(new Frame(bytes, origin, bare, labels.take()));
    }
}

package tms.capture.container;

import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import tms.capture.layer.Event;
import tms.capture.layer.Frame;
import tms.capture.layer.Layers;
import tms.text.Lines;

/** Finds the frames in text, a line at a time: plain hex, dumps, source literals and logs, in any mixture. */
public final class TextReader {
    /** Hex only by accident: "add face", or a plain number. */
    private static final Pattern PROSE = Pattern.compile("\\D*+|[1-9]\\d{0,9}");
    /** The column numbers above PowerShell's dumps. */
    private static final String RULER = "00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F";

    private static final int LONGEST_OFFSET = 8;

    private final Layers layers;
    private final Joiner joiner;
    private final Dump dump;
    private final LogLabels labels;
    private Event.Origin origin = new Event.Origin(0, null);
    private final SourceCode code = new SourceCode(this::literal);
    /** A line that ends in the middle of a byte, as where a terminal wrapped it, and its place. */
    private String broken = "";

    private Event.Origin brokenOrigin = origin;

    public TextReader(Layers layers) {
        this.layers = layers;
        joiner = new Joiner(layers);
        dump = new Dump(layers);
        labels = new LogLabels(layers);
    }

    public void read(Lines lines) throws IOException {
        try {
            while (lines.advance()) {
                var here = new Event.Origin(lines.number(), null);
                byte[] word = broken.isEmpty() ? lines.parse(Hex::word) : null;
                if (lines.tooLong()) {
                    flush();
                    layers.fail(here, "the line is longer than the limit of 1 MiB");
                } else if (word != null && word.length > LONGEST_OFFSET) { // so it can be none of the other forms
                    origin = here;
                    code.close();
                    dump.close();
                    add(word, true);
                } else {
                    mend(lines.latin1(), here);
                }
            }
        } finally {
            flush();
        }
    }

    private void flush() {
        releaseBroken();
        code.close();
        dump.close();
        joiner.flush();
    }

    private void mend(String raw, Event.Origin here) {
        String rest = broken.isEmpty() ? "" : LogLine.clean(raw).strip();
        boolean joins =
                !rest.isEmpty() && Hex.end(rest, 0) == rest.length() && judge(wholeBytes(rest)) == Completeness.NONE;
        if (!joins) {
            releaseBroken();
        }
        String line = joins ? broken + rest : raw;
        origin = joins ? brokenOrigin : here;
        int start = Hex.start(line);
        boolean odd =
                (line.length() - start) % 2 == 1 && line.length() - start > 8 && line.length() < Frame.LIMIT / 256;
        boolean isBroken = odd && (joiner.isWaiting() || judge(wholeBytes(line.substring(start))) != Completeness.NONE);
        broken = isBroken ? line : "";
        brokenOrigin = origin;
        if (!isBroken) {
            line(line);
        }
    }

    private static byte[] wholeBytes(String digits) {
        return HexFormat.of().parseHex(digits, 0, digits.length() & ~1);
    }

    private void releaseBroken() {
        if (!broken.isEmpty()) {
            origin = brokenOrigin;
            line(broken);
            broken = "";
        }
    }

    private void line(String raw) {
        String line = LogLine.clean(raw);
        if (line.isBlank() || line.strip().equals(RULER) || dump.continues(line)) {
            return;
        }
        dump.close();
        DumpLine first = line.startsWith("#") ? null : Dump.first(line);
        if (first != null) {
            joiner.flush();
            dump.open(first, origin, labels.take());
        } else if (line.strip().equals("*") && !joiner.isEmpty()) {
            joiner.flush();
            layers.fail(origin, "a dump without offsets left out repeated lines here; make it with -v");
        } else if (!code.read(line)) {
            hex(LogLine.withoutComments(line).strip());
        }
    }

    private void literal(byte[] bytes) {
        add(bytes, bytes.length > 4 && bytes[0] == 0);
    }

    private void hex(String line) {
        byte[] bare = Hex.parse(line);
        if (bare != null && bare.length > 0 && judge(bare) == Completeness.WHOLE) {
            add(bare, true);
            return;
        }
        String text = LogLine.withoutStamps(line);
        if (bare != null
                && bare.length > 0
                && text.equals(line)
                && (judge(bare) == Completeness.START || joiner.isWaiting() || !hasFrameInside(line))) {
            if (!joiner.isEmpty() || !PROSE.matcher(line).matches()) {
                add(bare, true);
            }
            return;
        }
        labels.read(line);
        Event.Failure typo = bare == null && text.equals(line) ? Hex.diagnose(line) : null;
        List<byte[]> frames = LogLine.frames(text, this::judge, !joiner.isEmpty());
        if (typo != null && (frames.isEmpty() || judge(frames.get(0)) != Completeness.WHOLE || line.indexOf(' ') < 0)) {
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
        return rest != null && judge(rest) == Completeness.WHOLE;
    }

    private Completeness judge(byte[] bytes) {
        return joiner.judge(bytes, labels.peek());
    }

    private void add(byte[] bytes, boolean bare) {
        joiner.add(new Frame(bytes, origin, bare, labels.take()));
    }
}

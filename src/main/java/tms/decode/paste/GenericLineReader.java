package tms.decode.paste;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.air.Burst;
import tms.decode.dissector.Frame;
import tms.decode.dissector.LayerDecoder;
import tms.decode.dissector.PartialText;
import tms.decode.event.Event;
import tms.decode.line.Hex;
import tms.decode.line.LogLine;
import tms.decode.line.Timestamps;
import tms.position.NmeaSentence;

/**
 * The general guess at a line that no known format has taken: plain hex, a dump, source code, or words with hex among
 * them.
 */
final class GenericLineReader {
    /** Hex only by accident: "add face", a number, even in a list, or a time in seconds, milliseconds or less. */
    private static final Pattern PROSE =
            Pattern.compile("\\D*+|(?:- ?)?[1-9]\\d{0,9}|-?\\d++\\.\\d++|1[5-9]\\d{11,17}|20[1-4]\\d{5}[ -]?\\d{6}");

    /** Short columns, such as a type or a counter, and then a word as long as a burst. */
    private static final Pattern COLUMNS = Pattern.compile("(?:\\w{1,13}[ \t,;]++){1,8}+(?:0x)?\\p{XDigit}{66,}+");

    /** A row of a table of 16-bit or wider numbers. Bytes are never written so, and their order is the compiler's. */
    private static final Pattern NUMBERS =
            Pattern.compile("(?:0[xX]\\p{XDigit}{3,16}+[,:]\\s*+)++(?:0[xX]\\p{XDigit}++)?");

    /** The column numbers above PowerShell's dumps. */
    private static final String RULER = "00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F";

    /** Hex after a label, or before the mark that the rest is left out, has no typing error in it. */
    private static final Pattern LABELLED_OR_CUT = Pattern.compile("[A-Za-z][\\w. ]{0,40}+[:=].*+|.*\\.\\.\\..{0,40}");

    private final LayerDecoder layers;
    private final LineJoiner joiner;
    private final DumpReader dump;
    private final SourceCodeReader code;
    private final CommentReader comments;
    private final NotationReader notations;

    /** A line that ends in the middle of a byte, as where a terminal wrapped it. */
    private @Nullable LogLine broken;

    GenericLineReader(LayerDecoder layers) {
        this.layers = layers;
        joiner = new LineJoiner(layers);
        dump = new DumpReader(layers);
        code = new SourceCodeReader(layers, joiner);
        comments = new CommentReader(layers);
        notations = new NotationReader(layers, joiner);
    }

    boolean takesWords() {
        return broken == null;
    }

    /** Reads a line that is one long word of hex. */
    void word(byte[] bytes, long number) {
        code.close();
        dump.close();
        joiner.add(new Frame(bytes, new Event.Origin(number, null), Frame.Surroundings.ALONE));
    }

    void line(LogLine written) {
        LogLine next = HexSpellings.rewrite(written);
        if (notations.continues(next)) {
            return;
        }
        String rest = next.text();
        LogLine line = next;
        if (broken != null && Hex.end(rest, 0) == rest.length() && joiner.match(wholeBytes(rest)) == FrameMatch.NONE) {
            line = new LogLine(broken.text() + rest, broken.indented(), broken.number());
            broken = null;
        }
        releaseBroken();
        String text = line.text();
        int start = Hex.start(text);
        int digits = text.length() - start;
        boolean endsInHalfByte = digits % 2 == 1 && digits > 8 && text.length() < Frame.LIMIT / 256;
        if (endsInHalfByte
                && (joiner.isWaiting() || joiner.match(wholeBytes(text.substring(start))) != FrameMatch.NONE)) {
            broken = line;
        } else {
            wholeLine(line);
        }
    }

    private static byte[] wholeBytes(String digits) {
        return HexFormat.of().parseHex(digits, 0, digits.length() & ~1);
    }

    private void releaseBroken() {
        LogLine line = broken;
        broken = null;
        if (line != null) {
            wholeLine(line);
        }
    }

    private void wholeLine(LogLine line) {
        String text = line.text();
        if (text.equals(RULER) || dump.continues(text)) {
            return;
        }
        dump.close();
        if (text.startsWith("$G") && readNmea(line)) {
            return;
        }
        DumpLine first = null;
        if (!text.startsWith("#")) {
            first = DumpReader.first(text);
        }
        if (first != null) {
            code.close();
            joiner.flush();
            dump.open(first, line.origin());
        } else if (text.equals("*") && !joiner.isEmpty()) {
            joiner.flush();
            String cause = "a dump without offsets left out repeated lines here; make it with -v";
            layers.suspect(line.origin(), new Event.Failure(cause, null));
        } else if (!code.read(line)) {
            hex(line, LogLine.withoutComments(text).strip());
        }
        Frame commented = comments.read(line);
        if (commented != null) {
            layers.sawWords();
            layers.decode(commented);
        }
    }

    /** Returns whether the line is an NMEA sentence, which is a frame as it stands. */
    private boolean readNmea(LogLine line) {
        byte[] bytes = line.text().getBytes(ISO_8859_1);
        if (NmeaSentence.length(bytes, 0, bytes.length) != bytes.length) {
            return false;
        }
        code.close();
        joiner.flush();
        layers.decode(new Frame(bytes, new Event.Origin(line.number(), null), Frame.Surroundings.ALONE));
        return true;
    }

    private void hex(LogLine line, String text) {
        byte[] bare = Hex.parse(text);
        FrameMatch verdict = bare == null || bare.length == 0 ? FrameMatch.NONE : joiner.match(bare);
        boolean mayContinueHex = bare != null && joiner.isWaiting();
        if (verdict == FrameMatch.NONE && !mayContinueHex && notations.read(line)) {
            return;
        }
        boolean isWhole = verdict == FrameMatch.WHOLE;
        String unstamped = isWhole ? text : Timestamps.remove(text);
        boolean isTable = (!isWhole && COLUMNS.matcher(text).matches())
                || (text.startsWith("0x") && NUMBERS.matcher(text).matches());
        boolean plain = unstamped.equals(text) && !isTable;
        boolean isAllHex = plain && (verdict != FrameMatch.NONE || mayContinueHex || !hasFrameInside(text));
        if (bare == null || bare.length == 0 || !isAllHex) {
            boolean mayHaveTypo = bare == null
                    && plain
                    && !layers.isLog()
                    && !PROSE.matcher(text).matches();
            words(line, unstamped, mayHaveTypo ? Hex.diagnose(text) : null);
        } else if (isWhole || joiner.expects(text) || !PROSE.matcher(text).matches()) {
            joiner.add(new Frame(bare, line.origin(), Frame.Surroundings.ALONE));
        } else {
            layers.sawOtherLine();
        }
    }

    private void words(LogLine line, String text, Event.@Nullable Failure typo) {
        List<byte[]> frames = HexWords.frames(text, joiner::match, joiner.expects(""));
        if (typo != null && !explainsOtherCharacters(text, frames)) {
            joiner.flush();
            layers.suspect(line.origin(), typo.withPartialText(PartialText.of(Hex.first(text), Event.Parties.UNKNOWN)));
            return;
        } else if (frames.isEmpty() && !joiner.isWaiting()) {
            joiner.flush();
        }
        if (!text.isEmpty()) {
            layers.sawWords();
        }
        if (frames.isEmpty()) {
            layers.sawOtherLine();
        }
        if (frames.isEmpty() && !text.isEmpty()) {
            layers.statistics().count("line of other text");
        }
        if (!frames.isEmpty()) {
            addFrames(line, frames);
        }
    }

    private boolean explainsOtherCharacters(String text, List<byte[]> frames) {
        FrameMatch first = frames.isEmpty() ? FrameMatch.NONE : joiner.match(frames.get(0));
        boolean isWholeAmongWords = first == FrameMatch.WHOLE && text.indexOf(' ') >= 0;
        return isWholeAmongWords
                || (first != FrameMatch.NONE && LABELLED_OR_CUT.matcher(text).matches());
    }

    private void addFrames(LogLine line, List<byte[]> frames) {
        Event.Parties parties = LineParties.of(line.text(), layers.network());
        boolean isRow = parties.from() != null && LineParties.isOnlyFields(line.text());
        for (byte[] bytes : frames) {
            if (isRow) {
                joiner.flush();
                layers.decode(new Frame(bytes, line.origin(), Frame.Surroundings.ENCLOSED, parties));
            } else {
                joiner.add(new Frame(bytes, line.origin(), Frame.Surroundings.AMONG_WORDS, parties));
            }
        }
    }

    /** Whether a line of hex is really a counter, a type or a Unix time before a frame. */
    private boolean hasFrameInside(String line) {
        int space = line.indexOf(' ');
        byte[] rest = null;
        if (space > 0) {
            rest = Hex.parse(line.substring(space));
        }
        return rest != null && (space > 4 || rest.length >= Burst.SIZE) && joiner.match(rest) == FrameMatch.WHOLE;
    }

    /** No more has come for now. While a literal may go on, it is too soon to say that the input stands alone. */
    void pause() {
        joiner.pause();
        if (!code.isCollecting()) {
            layers.pause();
        }
    }

    void flush() {
        releaseBroken();
        code.close();
        dump.close();
        joiner.flush();
    }
}

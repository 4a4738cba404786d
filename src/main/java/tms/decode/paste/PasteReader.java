package tms.decode.paste;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.decode.dissector.Dissection;
import tms.decode.dissector.FrameScanner;
import tms.decode.dissector.FrameScanner.Sighting;
import tms.decode.dissector.Layer;
import tms.decode.dissector.PartialText;
import tms.decode.dissector.Piece;
import tms.decode.dissector.Surroundings;
import tms.decode.event.Event;
import tms.decode.line.Hex;
import tms.decode.line.LogLine;
import tms.decode.line.Timestamps;
import tms.protocol.Ipv4;
import tms.protocol.Pdu;
import tms.protocol.UdpPacket;

/**
 * Reads the lines that no known log has taken. It reads each in its {@link Notation}, and hands the bytes to a
 * {@link FrameScanner}, which joins and judges them.
 */
final class PasteReader {

    /** Fewer bytes than this among words are a mere number. */
    private static final int SHORTEST_RUN = 4;

    /** Hex only by accident: "add face", a number, even in a list, or a time in seconds, milliseconds or less. */
    private static final Pattern PROSE =
            Pattern.compile("\\D*+|(?:- ?)?[1-9]\\d{0,9}|-?\\d++\\.\\d++|1[5-9]\\d{11,17}|20[1-4]\\d{5}[ -]?\\d{6}");

    /** Short columns and then a word as long as a burst, or a row of 16-bit or wider numbers, whose order is the compiler's. */
    private static final Pattern TABLE = Pattern.compile(
            "(?:\\w{1,13}[ \t,;]++){1,8}+(?:0x)?\\p{XDigit}{66,}+|(?:0[xX]\\p{XDigit}{3,16}+[,:]\\s*+)++(?:0[xX]\\p{XDigit}++)?");

    /** Hex after a label, or before the mark that the rest is left out, has no typing error in it. */
    private static final Pattern LABELLED_OR_CUT =
            Pattern.compile("[A-Za-z][\\w. ]{0,40}+[:=].*+|.{0,80}:\\s.*+|.*\\.\\.\\..{0,40}");

    /** Hex digits that are an address before the bytes, or the sign of a byte that was printed as an int. */
    private static final Pattern NOT_ONLY_BYTES = Pattern.compile(":\\s|\\b\\w\\w[ ,:] ?(?i:(?:0x)?f{6})\\w\\w\\b");

    private final Dissection out;
    private final FrameScanner scanner;
    private final DumpReader dump;
    private final NotationChooser chooser;

    /** Whether the line before is code that goes on, as after a comma or a bracket. */
    private boolean isInStatement;

    private boolean isInComment;

    /** A line that ends in the middle of a byte, as where a terminal wrapped it. */
    private @Nullable LogLine broken;

    PasteReader(Dissection out, FrameScanner scanner) {
        this.out = out;
        this.scanner = scanner;
        dump = new DumpReader(out);
        chooser = new NotationChooser(scanner, out.statistics());
    }

    /** Whether a line of plain hex would be read as just that, so that it may go to the scanner directly. */
    boolean isBetweenPastes() {
        return broken == null && !dump.isOpen() && !isInStatement && chooser.isHex();
    }

    boolean isInStatement() {
        return isInStatement;
    }

    void line(LogLine next) {
        LogLine line = next;
        if (broken != null && Hex.end(next.text(), 0) == next.text().length() && !showsFrame(next.text())) {
            line = new LogLine(broken.text() + next.text(), broken.indented(), broken.number());
            broken = null;
        }
        releaseBroken();
        String digits = line.text().substring(Hex.start(line.text()));
        boolean endsInHalfByte = digits.length() % 2 == 1 && digits.length() > 8 && digits.length() < 4 * Pdu.MAX_SIZE;
        if (endsInHalfByte && (scanner.isWaiting() || showsFrame(digits))) {
            broken = line;
        } else {
            wholeLine(line);
        }
    }

    private boolean showsFrame(String digits) {
        return scanner.sight(HexFormat.of().parseHex(digits, 0, digits.length() & ~1)) != Sighting.NONE;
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
        if (dump.continues(text)) {
            return;
        }
        dump.close();
        DumpLine first = DumpReader.first(text);
        if (first != null) {
            scanner.flush();
            dump.open(first, line.origin());
        } else if (text.equals("*") && scanner.isOpen()) {
            scanner.flush();
            out.suspect(
                    line.origin(),
                    new Event.Failure("a dump without offsets left out repeated lines here; make it with -v", null));
        } else if (text.startsWith("$G") && scanner.layerOf(text.getBytes(ISO_8859_1)) == Layer.NMEA) {
            scanner.flush();
            scanner.add(new Piece(text.getBytes(ISO_8859_1), Surroundings.LINE, new Event.Origin(line.number(), null)));
        } else {
            readCode(line);
            readComment(line);
        }
    }

    private void readCode(LogLine line) {
        String text = line.text();
        String code = LogLine.withoutComments(text).strip();
        if (text.startsWith("#")
                || text.startsWith("// ")
                || (code.isEmpty() && chooser.notation() != Notation.BASE64)) {
            out.evidence().sawPiece(line.number());
            return;
        }
        String unstamped = Timestamps.remove(code);
        boolean mayBePlain = !isInStatement && unstamped.equals(code);
        byte[] bare = mayBePlain ? Hex.parse(code) : null;
        if (bare != null && bare.length > 0 && isPlainHex(code, bare)) {
            boolean mayBeOther = out.evidence().isLog() || PROSE.matcher(code).matches();
            chooser.sawPlainHex();
            scanner.add(new Piece(bare, mayBeOther ? Surroundings.ENCLOSED : Surroundings.LINE, line.origin()));
            return;
        }
        Reading reading = chooser.choose(line, unstamped, isInStatement);
        boolean isAmongWords = isInStatement
                || reading.hasWords()
                || (chooser.isHex() && TABLE.matcher(code).matches());
        boolean mayHaveTypo = mayBePlain && bare == null && reading.hasWords();
        if (!mayHaveTypo || !reportTypo(line, code, reading)) {
            offer(line, reading, isAmongWords);
        }
        noteLineEnd(code.isEmpty() ? ' ' : code.charAt(code.length() - 1), isAmongWords);
    }

    /** A bare list of numbers may be wrapped like any hex, with a comma at each line's end. Base64 ends in its padding. */
    private void noteLineEnd(char last, boolean isAmongWords) {
        boolean opensStatement = "{[(".indexOf(last) >= 0 || (last == '=' && isAmongWords);
        if (opensStatement || last == '=') {
            scanner.flush();
        }
        isInStatement = opensStatement || (isAmongWords && "+,\\".indexOf(last) >= 0);
    }

    /** A line of hex digits may be decimals that continue a frame, or a row of columns with a frame in one. */
    private boolean isPlainHex(String code, byte[] bytes) {
        if (NOT_ONLY_BYTES.matcher(code).find()) {
            return false;
        }
        if (scanner.layerOf(bytes) != null) {
            return true;
        }
        if ((!chooser.isHex() && scanner.isOpen()) || TABLE.matcher(code).matches()) {
            return false;
        }
        boolean isOneWord = code.length() == 2 * bytes.length;
        return scanner.isWaiting()
                || isOneWord
                || chooser.sight(Notation.HEX.read(code, code), Notation.HEX) != Sighting.WHOLE
                || scanner.sight(bytes) == Sighting.WHOLE;
    }

    /** Returns whether the line was plainly meant as hex, and has a wrong character or half a byte. */
    private boolean reportTypo(LogLine line, String code, Reading reading) {
        Event.Failure typo = out.evidence().isLog() || PROSE.matcher(code).matches() ? null : Hex.diagnose(code);
        if (typo == null || explainsOtherCharacters(code, reading)) {
            return false;
        }
        scanner.flush();
        out.suspect(line.origin(), typo.withPartialText(PartialText.of(Hex.first(code), Event.Parties.UNKNOWN)));
        return true;
    }

    private boolean explainsOtherCharacters(String code, Reading reading) {
        Sighting seen = chooser.sight(reading, chooser.notation());
        boolean isWholeAmongWords = seen == Sighting.WHOLE && code.indexOf(' ') >= 0;
        return isWholeAmongWords
                || (seen != Sighting.NONE
                        && (!chooser.isHex() || LABELLED_OR_CUT.matcher(code).matches()));
    }

    private void offer(LogLine line, Reading reading, boolean isAmongWords) {
        if (isAmongWords || !chooser.isHex()) {
            out.evidence().sawWords();
        }
        List<Reading.Run> runs = worthOffering(reading, isAmongWords);
        if (runs.isEmpty()) {
            out.evidence().sawPiece(line.number());
            out.passOver("line of other text");
            if (!scanner.isWaiting()) {
                scanner.flush();
            }
            return;
        }
        Event.Parties parties = LineParties.of(line.text(), out.network());
        boolean isRow = parties.from() != null && LineParties.isOnlyFields(line.text());
        Surroundings surroundings = isAmongWords && !isRow ? Surroundings.AMONG_WORDS : Surroundings.ENCLOSED;
        for (Reading.Run run : runs) {
            boolean isOtherVariable = run.isAfterWord() && run.isLiteral();
            if (isOtherVariable) {
                scanner.flush();
            }
            scanner.add(new Piece(run.bytes(), surroundings, line.origin(), parties, !run.isAfterWord()));
        }
    }

    /** The runs that show a frame or follow one, and failing those the longest, which may continue one. */
    private List<Reading.Run> worthOffering(Reading reading, boolean isAmongWords) {
        List<Reading.Run> runs = reading.runs();
        boolean showsFrame = chooser.sight(reading, chooser.notation()) != Sighting.NONE;
        int longest = reading.longest();
        List<Reading.Run> worthy = new ArrayList<>();
        boolean isTaken = scanner.isOpen() && (isInStatement || !isAmongWords);
        for (int i = 0; i < runs.size(); i++) {
            Reading.Run run = runs.get(i);
            boolean mayBeTail = scanner.isOpen() && i == runs.size() - 1 && !reading.endsWithWord();
            boolean isBest = showsFrame
                    ? chooser.sight(run, chooser.notation()) != Sighting.NONE
                    : run.bytes().length == longest && (longest >= SHORTEST_RUN || mayBeTail);
            isTaken = isBest || (isTaken && !run.isAfterWord());
            if (isTaken) {
                worthy.add(run);
            }
        }
        return worthy;
    }

    /** A comment may be there to be left out, so only an IP packet is read in it. Its checksums vouch for it. */
    private void readComment(LogLine line) {
        String comments = line.comments();
        boolean mayContinue = isInComment && scanner.isWaiting();
        isInComment = false;
        if (!mayContinue && !comments.contains("45")) {
            return;
        }
        for (Reading.Run run : Notation.HEX.read(comments, comments).runs()) {
            if ((mayContinue && !run.isAfterWord()) || opensPacket(run.bytes())) {
                isInComment = true;
                out.evidence().sawWords();
                scanner.add(new Piece(run.bytes(), Surroundings.AMONG_WORDS, line.origin()));
            }
        }
    }

    void flush() {
        releaseBroken();
        dump.close();
        scanner.flush();
        isInStatement = false;
    }

    private boolean opensPacket(byte[] bytes) {
        return bytes.length < UdpPacket.HEADERS
                ? scanner.layerOf(bytes) == Layer.IP
                : Ipv4.hasRightHeader(bytes, 0, bytes.length);
    }
}

package tms.decode.paste;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.air.Block;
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
 * Reads the lines that no known log has taken. It finds the {@link Notation} in which a line shows a frame, or continues one,
 * and hands the bytes to a {@link FrameScanner}, which joins and judges them.
 */
final class PasteReader {
    /** A paste may mix notations. A longer input keeps to its usual ones, once it has shown a message. */
    private static final int LONGEST_PASTE = 100;

    /** Fewer bytes than this among words are a mere number. */
    private static final int SHORTEST_RUN = 4;

    /** In a notation that any number or word fits, the start of a frame counts only with this many bytes. */
    private static final int SHORTEST_START = 6;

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
    private final Set<Notation> used = EnumSet.of(Notation.HEX);

    /** Those of source code, which a long input may turn to at any time, and those that it has used. */
    private final Set<Notation> usual = EnumSet.of(Notation.ESCAPES, Notation.HEX, Notation.DECIMAL);

    /** That of the latest bytes, which is tried first. */
    private Notation notation = Notation.HEX;

    /** Whether the line before is code that goes on, as after a comma or a bracket. */
    private boolean isInStatement;

    private boolean isInComment;

    /** A line that ends in the middle of a byte, as where a terminal wrapped it. */
    private @Nullable LogLine broken;

    PasteReader(Dissection out, FrameScanner scanner) {
        this.out = out;
        this.scanner = scanner;
        dump = new DumpReader(out);
    }

    /** Whether a line of plain hex would be read as just that, so that it may go to the scanner directly. */
    boolean isBetweenPastes() {
        return broken == null && !dump.isOpen() && !isInStatement && notation == Notation.HEX;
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
        if (text.startsWith("#") || text.startsWith("// ") || (code.isEmpty() && notation != Notation.BASE64)) {
            out.evidence().sawPiece(line.number());
            return;
        }
        String unstamped = Timestamps.remove(code);
        byte[] bare = isInStatement
                        || !unstamped.equals(code)
                        || NOT_ONLY_BYTES.matcher(code).find()
                ? null
                : Hex.parse(code);
        if (bare != null && bare.length > 0 && isPlainHex(code, bare)) {
            boolean mayBeOther = out.evidence().isLog() || PROSE.matcher(code).matches();
            notation = Notation.HEX;
            scanner.add(new Piece(bare, mayBeOther ? Surroundings.ENCLOSED : Surroundings.LINE, line.origin()));
            return;
        }
        Reading reading = choose(line, unstamped);
        boolean mayHaveTypo = bare == null && unstamped.equals(code) && !isInStatement && reading.hasWords();
        boolean isAmongWords = isInStatement
                || reading.hasWords()
                || (notation == Notation.HEX && TABLE.matcher(code).matches());
        if (!mayHaveTypo || !reportTypo(line, code, reading)) {
            offer(line, reading, isAmongWords);
        }
        char last = code.isEmpty() ? ' ' : code.charAt(code.length() - 1);
        boolean opensStatement = "{[(=".indexOf(last) >= 0;
        if (opensStatement) {
            scanner.flush();
        }
        // A bare list of numbers may be wrapped like any hex, with a comma at each line's end.
        isInStatement = opensStatement || (isAmongWords && "+,\\".indexOf(last) >= 0);
    }

    /** A line of hex digits may be decimals that continue a frame, or a row of columns with a frame in one. */
    private boolean isPlainHex(String code, byte[] bytes) {
        if (scanner.layerOf(bytes) != null) {
            return true;
        }
        if ((notation != Notation.HEX && scanner.isOpen())
                || TABLE.matcher(code).matches()) {
            return false;
        }
        return scanner.isWaiting()
                || code.indexOf(' ') < 0
                || sight(Notation.HEX.read(code, code), Notation.HEX) != Sighting.WHOLE
                || scanner.sight(bytes) == Sighting.WHOLE;
    }

    /** How well a reading suits its line, from the worst to the best. */
    private enum Fit {
        NONE,
        STARTS_FRAME,
        CONTINUES,
        SURE
    }

    /** The reading that fits best, and of those the one that makes the most bytes of the line. It sets the notation. */
    private Reading choose(LogLine line, String code) {
        Notation previous = notation;
        Reading best = null;
        Fit bestFit = Fit.NONE;
        for (Notation candidate : candidates(line)) {
            Reading reading = candidate.read(line.text(), code);
            Fit fit = fit(reading, candidate, candidate == previous);
            // Any word is base64. In source code, two digits without a mark are decimal.
            boolean isEligible = reading.longest() > 0 && (fit != Fit.NONE || candidate != Notation.BASE64);
            int tieBreak = candidate == Notation.DECIMAL && notation == Notation.HEX && isInStatement ? 1 : 0;
            boolean isBetter = best == null
                    || fit.compareTo(bestFit) > 0
                    || (fit == bestFit && reading.longest() + tieBreak > best.longest());
            if (isEligible && isBetter) {
                best = reading;
                bestFit = fit;
                notation = candidate;
            }
            if (bestFit == Fit.SURE) {
                break;
            }
        }
        if (best == null) {
            return Notation.HEX.read(line.text(), code);
        }
        if (bestFit == Fit.SURE || bestFit == Fit.STARTS_FRAME) {
            use(best);
        }
        return best;
    }

    private List<Notation> candidates(LogLine line) {
        boolean isDecided = line.number() > LONGEST_PASTE && out.statistics().hasMessages();
        List<Notation> order = new ArrayList<>(isDecided ? usual : List.of(Notation.values()));
        if (notation != Notation.HEX && (scanner.isOpen() || used.contains(notation))) {
            order.remove(notation);
            order.add(0, notation);
        }
        return order;
    }

    private Fit fit(Reading reading, Notation in, boolean isAsBefore) {
        Sighting seen = sight(reading, in);
        boolean continues = isAsBefore && scanner.isOpen() && !reading.hasWords() && reading.longest() > 0;
        if (seen == Sighting.WHOLE || (continues && scanner.isWaiting())) {
            return Fit.SURE;
        }
        if (continues && in != Notation.HEX) {
            return Fit.CONTINUES;
        }
        return seen == Sighting.START ? Fit.STARTS_FRAME : Fit.NONE;
    }

    private void use(Reading reading) {
        usual.add(notation);
        boolean isNew = used.add(notation);
        if (isNew && reading.runs().stream().noneMatch(Reading.Run::isLiteral)) {
            out.statistics().noteNotation(notation.description);
        }
    }

    /** The most that any run shows. */
    private Sighting sight(Reading reading, Notation in) {
        Sighting most = Sighting.NONE;
        for (Reading.Run run : reading.runs()) {
            Sighting seen = sight(run, in);
            most = seen.compareTo(most) > 0 ? seen : most;
        }
        return most;
    }

    /** A data block has no signature, so it shows nothing in a notation that has yet to be proven. */
    private Sighting sight(Reading.Run run, Notation in) {
        byte[] bytes = run.bytes();
        Sighting seen = scanner.sight(bytes);
        boolean isTooLittle = seen == Sighting.START && bytes.length < SHORTEST_START && in != Notation.HEX;
        boolean isBareBlock = seen == Sighting.WHOLE
                && !used.contains(in)
                && Block.isDataSize(bytes.length)
                && scanner.layerOf(bytes) == null;
        return isTooLittle || isBareBlock ? Sighting.NONE : seen;
    }

    /** Returns whether the line was plainly meant as hex, and has a wrong character or half a byte. */
    private boolean reportTypo(LogLine line, String code, Reading reading) {
        Event.Failure typo = out.evidence().isLog() || PROSE.matcher(code).matches() ? null : Hex.diagnose(code);
        Sighting seen = typo == null ? Sighting.NONE : sight(reading, notation);
        boolean isExplained = seen != Sighting.NONE
                && (notation != Notation.HEX
                        || (seen == Sighting.WHOLE && code.indexOf(' ') >= 0)
                        || LABELLED_OR_CUT.matcher(code).matches());
        if (typo == null || isExplained) {
            return false;
        }
        scanner.flush();
        out.suspect(line.origin(), typo.withPartialText(PartialText.of(Hex.first(code), Event.Parties.UNKNOWN)));
        return true;
    }

    /** Hands over the runs that show a frame or follow one, and failing those the longest, which may continue one. */
    private void offer(LogLine line, Reading reading, boolean isAmongWords) {
        List<Reading.Run> runs = reading.runs();
        boolean showsFrame = sight(reading, notation) != Sighting.NONE;
        Event.Parties parties = runs.isEmpty() ? Event.Parties.UNKNOWN : LineParties.of(line.text(), out.network());
        boolean isRow = parties.from() != null && LineParties.isOnlyFields(line.text());
        Surroundings surroundings = isAmongWords && !isRow ? Surroundings.AMONG_WORDS : Surroundings.ENCLOSED;
        out.evidence().sawPiece(line.number());
        if (isAmongWords || notation != Notation.HEX) {
            out.evidence().sawWords();
        }

        int longest = reading.longest();
        boolean isFollowing = scanner.isOpen() && (isInStatement || !isAmongWords);
        boolean hasOffered = false;
        for (int i = 0; i < runs.size(); i++) {
            Reading.Run run = runs.get(i);
            boolean endsLine = i == runs.size() - 1 && !reading.endsWithWord();
            boolean isLongest = !showsFrame
                    && run.bytes().length == longest
                    && (longest >= SHORTEST_RUN || (endsLine && scanner.isOpen()));
            isFollowing = (isFollowing && !run.isAfterWord())
                    || isLongest
                    || (showsFrame && sight(run, notation) != Sighting.NONE);
            if (isFollowing && run.isAfterWord() && run.isLiteral()) {
                scanner.flush();
            } // another variable or argument
            if (isFollowing) {
                scanner.add(new Piece(run.bytes(), surroundings, line.origin(), parties, !run.isAfterWord()));
                hasOffered = true;
            }
        }
        if (!hasOffered) {
            out.passOver("line of other text");
        }
        if (!hasOffered && !scanner.isWaiting()) {
            scanner.flush();
        }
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

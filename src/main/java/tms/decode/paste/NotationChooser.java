package tms.decode.paste;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import tms.air.Block;
import tms.decode.dissector.FrameScanner;
import tms.decode.dissector.FrameScanner.Sighting;
import tms.decode.event.InputStatistics;
import tms.decode.line.LogLine;

/** Finds the notation of each line: the one in which it shows a frame, or continues one. */
final class NotationChooser {
    /** A paste may mix notations. A longer input keeps to its usual ones, once it has shown a message. */
    private static final int LONGEST_PASTE = 100;

    /** In a notation that any number or word fits, the start of a frame counts only with this many bytes. */
    private static final int SHORTEST_START = 6;

    private final FrameScanner scanner;
    private final InputStatistics statistics;
    private final Set<Notation> used = EnumSet.of(Notation.HEX);

    /** Those of source code, which a long input may turn to at any time, and those that it has used. */
    private final Set<Notation> usual = EnumSet.of(Notation.ESCAPES, Notation.HEX, Notation.DECIMAL);

    private Notation notation = Notation.HEX;

    NotationChooser(FrameScanner scanner, InputStatistics statistics) {
        this.scanner = scanner;
        this.statistics = statistics;
    }

    /** That of the latest line with bytes, which is tried first on the next. */
    Notation notation() {
        return notation;
    }

    boolean isHex() {
        return notation == Notation.HEX;
    }

    void sawPlainHex() {
        notation = Notation.HEX;
    }

    /** How well a reading suits its line, from the worst to the best. */
    private enum Fit {
        NONE,
        STARTS_FRAME,
        CONTINUES,
        SURE
    }

    /** The reading that fits best, and of those the one that makes the most bytes of the line. */
    Reading choose(LogLine line, String code, boolean isInStatement) {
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
        boolean isDecided = line.number() > LONGEST_PASTE && statistics.hasMessages();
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
            statistics.noteNotation(notation.description);
        }
    }

    /** The most that any run shows. */
    Sighting sight(Reading reading, Notation in) {
        Sighting most = Sighting.NONE;
        for (Reading.Run run : reading.runs()) {
            Sighting seen = sight(run, in);
            most = seen.compareTo(most) > 0 ? seen : most;
        }
        return most;
    }

    /** A data block has no signature, so it shows nothing in a notation that has yet to be proven. */
    Sighting sight(Reading.Run run, Notation in) {
        byte[] bytes = run.bytes();
        Sighting seen = scanner.sight(bytes);
        boolean isTooLittle = seen == Sighting.START && bytes.length < SHORTEST_START && in != Notation.HEX;
        boolean isBareBlock = seen == Sighting.WHOLE
                && !used.contains(in)
                && Block.isDataSize(bytes.length)
                && scanner.layerOf(bytes) == null;
        return isTooLittle || isBareBlock ? Sighting.NONE : seen;
    }
}

package tms.position;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import tms.protocol.Fields;
import tms.protocol.MalformedException;
import tms.protocol.WireReader;

/** The entry point for Jazzer: every reader of positions. docs/testing.md says how to run it. */
public final class PositionFuzzTarget {
    private static final Fields WATCHED = (name, bytes, meaning) -> {};

    private interface PositionReader {
        Position read(byte[] bytes) throws MalformedException;
    }

    private static final List<PositionReader> READERS = List.of(
            bytes -> Lrrp.decode(bytes, WATCHED).position(),
            bytes -> NmeaSentence.decode(bytes, WATCHED).position(),
            bytes -> HyteraPosition.read(new WireReader(bytes, WATCHED)),
            UdtPosition::decode);

    private PositionFuzzTarget() {}

    public static void fuzzerTestOneInput(byte[] input) {
        check(input);
    }

    /** Throws if any reader fails, or gives what cannot be. Returns how many gave a position. */
    static int check(byte[] input) {
        int positions = 0;
        for (PositionReader reader : READERS) {
            try {
                Position position = reader.read(input);
                if (position != null) {
                    requirePossible(position);
                    positions++;
                }
            } catch (MalformedException e) {
                // which is the right answer to most inputs
            }
        }
        return positions;
    }

    private static void requirePossible(Position position) {
        Point point = position.point();
        FixDetails details = position.details();
        boolean placed = point != null
                && !point.isZero()
                && Math.abs(point.latitude()) <= 90
                && Math.abs(point.longitude()) <= 180;
        int heading = requireNonNullElse(details.heading(), 0);
        boolean measured = heading >= 0
                && heading < 360
                && requireNonNullElse(details.speed(), 0.0) >= 0
                && requireNonNullElse(details.accuracy(), 0.0) >= 0;
        boolean sound = position.error() == null ? placed : point == null;
        if (!sound || !measured) {
            throw new AssertionError(position);
        }
    }
}

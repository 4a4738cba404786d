package tms.position;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HexFormat;
import tms.protocol.Fields;
import tms.protocol.MalformedException;

/**
 * The RMC sentence of NMEA, which AnyTone radios send.
 *
 * @param checksum what its own checksum says of it
 */
public record NmeaSentence(Position position, Checksum checksum) {
    public static final int PORT = 10110;

    /** NMEA allows 82 characters, and receivers add digits. */
    private static final int LONGEST = 120;

    private static final int NAME = "$GPRMC,".length();

    // The places of the fields.
    private static final int TIME = 1;
    private static final int STATUS = 2;
    private static final int LATITUDE = 3;
    private static final int LONGITUDE = 5;
    private static final int SPEED = 7;
    private static final int HEADING = 8;
    private static final int DATE = 9;

    /** What an AnyTone sends, as a valid fix, until it has had a real one. */
    private static final Point FACTORY_PLACE = requireNonNull(NmeaFields.point("3412.7300N", "10850.0000E"));

    /** The states of a sentence's checksum. */
    public enum Checksum {
        RIGHT,
        MISSING,
        WRONG
    }

    /** The length of the sentence that starts at a place, with its line break; 0 if none starts there. */
    public static int length(byte[] bytes, int at, int end) {
        boolean named = end - at >= NAME
                && bytes[at] == '$'
                && bytes[at + 1] == 'G'
                && new String(bytes, at + 3, NAME - 3, ISO_8859_1).equals("RMC,");
        if (!named) {
            return 0;
        }
        int limit = Math.min(end, at + LONGEST);
        int next = at + 1;
        while (next < limit && bytes[next] >= ' ' && bytes[next] != '$') {
            next++;
        }
        while (next < limit && (bytes[next] == '\r' || bytes[next] == '\n')) {
            next++;
        }
        return next - at;
    }

    public static NmeaSentence decode(byte[] bytes, Fields fields) throws MalformedException {
        int length = length(bytes, 0, bytes.length);
        if (length == 0) {
            throw new MalformedException(0, "an NMEA position starts with $GPRMC or $GNRMC");
        }
        String line = new String(bytes, 0, length, ISO_8859_1).strip();
        fields.add("NMEA sentence", Arrays.copyOf(bytes, length), line);
        String[] parts = line.split("\\*", 2);
        Checksum checksum = Checksum.MISSING;
        if (parts.length == 2) {
            checksum = parts[1].equalsIgnoreCase(checksumOf(parts[0])) ? Checksum.RIGHT : Checksum.WRONG;
        }
        return new NmeaSentence(position(parts[0].split(",", -1)), checksum);
    }

    private static String checksumOf(String sentence) {
        int sum = sentence.chars().skip(1).reduce(0, (left, right) -> left ^ right);
        return HexFormat.of().toHexDigits((byte) sum);
    }

    private static Position position(String[] fields) throws MalformedException {
        if (fields.length > STATUS && fields[STATUS].equals("V")) {
            return Position.noFix(Position.Format.NMEA, "no fix");
        }
        if (fields.length <= DATE || !fields[STATUS].equals("A")) {
            throw new MalformedException(NAME, "the NMEA sentence is cut short, or its status is neither A nor V");
        }
        Point point =
                NmeaFields.point(fields[LATITUDE] + fields[LATITUDE + 1], fields[LONGITUDE] + fields[LONGITUDE + 1]);
        if (point == null) {
            throw new MalformedException(NAME, "the NMEA sentence has no possible latitude and longitude");
        }
        var details = new FixDetails(
                null,
                null,
                NmeaFields.speed(fields[SPEED]),
                NmeaFields.heading(fields[HEADING]),
                FixTimes.parse(fields[DATE], fields[TIME]));
        Position position = Position.of(Position.Format.NMEA, point, details);
        if (point.equals(FACTORY_PLACE)) {
            return position.warn("this is the place that an AnyTone has from the factory, and probably no fix");
        }
        return position;
    }
}

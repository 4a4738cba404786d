package tms.position;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import tms.protocol.MalformedException;
import tms.protocol.WireReader;

/** The position in a message of Hytera's location protocol: 40 characters with no separators. */
public final class HyteraPosition {
    private HyteraPosition() {}

    /** The report of a message whose result is not 0. */
    public static Position ofFailure(int result) {
        String meaning = switch (result) {
            case 6 -> "no fix";
            case 105 -> "the radio cannot read the request";
            default -> "the radio reports a failure";
        };
        return Position.noFix(Position.Format.HYTERA, meaning + " (code " + result + ")");
    }

    /** The time, the date, the speed and the heading may be NULs. */
    public static Position read(WireReader in) throws MalformedException {
        String status = field(in, "status", 1);
        if (status.equals("V")) {
            return Position.noFix(Position.Format.HYTERA, "no fix");
        }
        if (!status.equals("A")) {
            throw in.fault("the Hytera position's status is neither A nor V");
        }
        String time = field(in, "time", 6);
        String date = field(in, "date", 6);
        String north = field(in, "north or south", 1);
        String latitude = field(in, "latitude", 9);
        String east = field(in, "east or west", 1);
        String longitude = field(in, "longitude", 10);
        Point point = NmeaFields.point(latitude + north, longitude + east);
        if (point == null) {
            throw in.fault("the Hytera position has no possible latitude and longitude");
        }
        Double speed = NmeaFields.speed(field(in, "speed in knots", 3));
        Integer heading = NmeaFields.heading(field(in, "heading", 3));
        return Position.of(
                Position.Format.HYTERA, point, new FixDetails(null, null, speed, heading, FixTimes.parse(date, time)));
    }

    private static String field(WireReader in, String name, int size) throws MalformedException {
        String text = new String(in.bytes(name, size), ISO_8859_1);
        in.label(text);
        return text;
    }
}

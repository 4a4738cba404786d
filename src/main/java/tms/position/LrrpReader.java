package tms.position;

import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tms.protocol.Fields;
import tms.protocol.MalformedException;
import tms.protocol.WireReader;

/** Reads one LRRP message. It stops at a token that it does not know, since it cannot tell where that ends. */
final class LrrpReader {
    private static final int HEADER = 2;
    private static final int FULL_CIRCLE = 360;

    private final byte[] payload;
    private final WireReader in;
    private final LrrpNumbers numbers;

    private String id = "";
    private int result;
    private @Nullable String warning;
    private @Nullable Point point;
    private @Nullable Double accuracy;
    private @Nullable Double altitude;
    private @Nullable Double speed;
    private @Nullable Integer heading;
    private @Nullable Instant time;

    LrrpReader(byte[] bytes, Fields fields) {
        payload = withoutPadding(bytes);
        in = new WireReader(payload, fields);
        numbers = new LrrpNumbers(payload, in);
    }

    /** Zeros may follow what the length counts. */
    private static byte[] withoutPadding(byte[] bytes) {
        int end = bytes.length;
        while (end > HEADER && end > HEADER + (bytes[1] & 255) && bytes[end - 1] == 0) {
            end--;
        }
        return Arrays.copyOf(bytes, end);
    }

    Lrrp read() throws MalformedException {
        int code = in.number("type", 1);
        Lrrp.Type type = Lrrp.Type.of(code);
        if (type == null) {
            throw in.fault("LRRP has no type 0x" + HexFormat.of().toHexDigits((byte) code));
        }
        in.label("LRRP " + type.name().toLowerCase(Locale.ROOT).replace('_', ' '));
        int length = in.number("length", 1);
        in.label("bytes that follow: ", length);
        if (length != in.remaining()) {
            throw in.fault("the LRRP length says that " + length + " bytes follow, but " + in.remaining() + " do");
        }
        if (type.answer() != null) {
            readRequest();
            return new Lrrp(type, id, 0, null);
        }
        while (in.remaining() > 0 && warning == null) {
            readToken();
        }
        return new Lrrp(type, id, result, type.isReport() ? position() : null);
    }

    /** Only its ID is of interest, and that comes first. The other tokens are named for whoever watches. */
    private void readRequest() throws MalformedException {
        if (in.remaining() > 0 && (payload[HEADER] == LrrpToken.ID || payload[HEADER] == LrrpToken.SHORT_ID)) {
            readToken();
        }
        while (in.remaining() > 0 && !LrrpToken.nameInRequest(peek()).equals(LrrpToken.UNKNOWN)) {
            if (token(LrrpToken.nameInRequest(peek())) == LrrpToken.INTERVAL && in.remaining() > 0) {
                numbers.whole("interval in seconds");
            }
        }
        if (in.remaining() > 0) {
            skip("other tokens", in.remaining());
        }
    }

    private int peek() {
        return payload[payload.length - in.remaining()] & 255;
    }

    private int token(String name) throws MalformedException {
        int offset = payload.length - in.remaining();
        int token = in.number(name + " token", 1);
        in.label("at offset ", offset);
        return token;
    }

    private void readToken() throws MalformedException {
        int token = token(LrrpToken.nameInAnswer(peek()));
        switch (token) {
            case LrrpToken.ID -> readId(numbers.whole("request ID's size"));
            case LrrpToken.SHORT_ID -> readId(1);
            case LrrpToken.TIME -> readTime();
            case LrrpToken.SUCCESS -> result = 0;
            case LrrpToken.FAILURE -> result = numbers.whole("result");
            case LrrpToken.FAILURE_WITH_DETAIL -> {
                result = numbers.whole("result");
                skip("detail", numbers.whole("detail's size"));
            }
            case LrrpToken.SPEED -> speed = numbers.real("speed in m/s") * LrrpToken.KMH_PER_METRE_A_SECOND;
            case LrrpToken.WHOLE_SPEED -> speed = numbers.whole("speed in m/s") * LrrpToken.KMH_PER_METRE_A_SECOND;
            case LrrpToken.HEADING -> readHeading();
            case LrrpToken.VERTICAL_SPEED -> numbers.signedReal("vertical speed");
            case LrrpToken.CONFIDENCE -> skip("confidence", 1);
            default -> readShape(token);
        }
    }

    private void readShape(int token) throws MalformedException {
        switch (token) {
            case LrrpToken.POINT -> readPoint();
            case LrrpToken.CIRCLE -> {
                readPoint();
                accuracy = numbers.real("radius");
            }
            case LrrpToken.POINT_WITH_ALTITUDE -> {
                readPoint();
                altitude = numbers.signedReal("altitude");
            }
            case LrrpToken.POINT_WITH_WHOLE_ALTITUDE -> {
                readPoint();
                altitude = numbers.signedWhole("altitude");
            }
            case LrrpToken.CIRCLE_WITH_ALTITUDE -> {
                readPoint();
                accuracy = numbers.real("radius");
                altitude = numbers.signedReal("altitude");
                numbers.real("altitude's accuracy");
            }
            case LrrpToken.WHOLE_CIRCLE_WITH_ALTITUDE -> {
                readPoint();
                accuracy = (double) numbers.whole("radius");
                altitude = numbers.signedWhole("altitude");
                numbers.whole("altitude's accuracy");
            }
            default ->
                warning = "the token 0x" + HexFormat.of().toHexDigits((byte) token)
                        + " is unknown, so the rest of the report is not read";
        }
    }

    private void skip(String field, int size) throws MalformedException {
        in.skip(field, size);
        in.label("not interpreted");
    }

    private void readId(int size) throws MalformedException {
        id = HexFormat.of().formatHex(in.bytes("request ID", size));
        in.label("");
    }

    /** A longitude is in two's complement, but a latitude is a sign and a magnitude. */
    private void readPoint() throws MalformedException {
        int signAndMagnitude = in.number("latitude", 4);
        double magnitude = (signAndMagnitude & Integer.MAX_VALUE) / LrrpToken.STEPS * 90;
        double latitude = signAndMagnitude < 0 ? -magnitude : magnitude;
        in.label(Double.toString(latitude));
        double longitude = in.number("longitude", 4) / LrrpToken.STEPS * 180;
        in.label(Double.toString(longitude));
        point = new Point(latitude, longitude);
    }

    private void readHeading() throws MalformedException {
        int degrees = in.number("heading", 1) * LrrpToken.DEGREES_PER_HEADING_STEP;
        in.label("degrees: ", degrees);
        heading = degrees < FULL_CIRCLE ? degrees : null;
    }

    private void readTime() throws MalformedException {
        var bits = new BitReader(in.bytes("time", 5));
        int year = bits.next(14);
        int month = bits.next(4);
        int day = bits.next(5);
        int hour = bits.next(5);
        int minute = bits.next(6);
        int second = bits.next(6);
        time = FixTimes.utc(year, month, day, hour, minute, second);
        in.label(Objects.toString(time, "no possible time"));
    }

    private Position position() {
        var details = new FixDetails(accuracy, altitude, speed, heading, time);
        Position position;
        if (result != 0) {
            position = Position.noFix(Position.Format.LRRP, Lrrp.describeResult(result));
        } else if (point == null) {
            position = new Position(Position.Format.LRRP, null, details, "the report has no position", null);
        } else {
            position = Position.of(Position.Format.LRRP, point, details);
        }
        return warning == null ? position : position.warn(warning);
    }
}

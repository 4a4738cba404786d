package tms.position;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Makes LRRP messages: the requests of this PC, and the answers of simulated radios. IDs are in hex. */
public final class LrrpWriter {
    private final ByteArrayOutputStream tokens = new ByteArrayOutputStream();
    private final Lrrp.Type type;

    private LrrpWriter(Lrrp.Type type, String id) {
        this.type = type;
        byte[] bytes = HexFormat.of().parseHex(id);
        tokens.write(LrrpToken.ID);
        tokens.write(bytes.length);
        tokens.writeBytes(bytes);
    }

    public static byte[] ask(String id) {
        var writer = new LrrpWriter(Lrrp.Type.ASK, id);
        writer.wantEverything();
        return writer.finish();
    }

    public static byte[] start(String id, int intervalSeconds) {
        var writer = new LrrpWriter(Lrrp.Type.START, id);
        writer.wantEverything();
        writer.tokens.write(LrrpToken.PERIODIC);
        writer.tokens.write(LrrpToken.INTERVAL);
        writer.whole(intervalSeconds);
        return writer.finish();
    }

    public static byte[] stop(String id) {
        return new LrrpWriter(Lrrp.Type.STOP, id).finish();
    }

    /** An answer with only a failure code, or 0 for success. */
    public static byte[] result(Lrrp.Type type, String id, int code) {
        var writer = new LrrpWriter(type, id);
        if (code == 0) {
            writer.tokens.write(LrrpToken.SUCCESS);
        } else {
            writer.tokens.write(LrrpToken.FAILURE);
            writer.whole(code);
        }
        return writer.finish();
    }

    public static byte[] report(Lrrp.Type type, String id, Point point, FixDetails details) {
        var writer = new LrrpWriter(type, id);
        if (details.time() != null) {
            writer.time(details.time().atOffset(ZoneOffset.UTC).toLocalDateTime());
        }
        writer.shape(point, details.accuracy(), details.altitude());
        if (details.speed() != null) {
            writer.tokens.write(LrrpToken.SPEED);
            writer.real(details.speed() / LrrpToken.KMH_PER_METRE_A_SECOND);
        }
        if (details.heading() != null) {
            writer.tokens.write(LrrpToken.HEADING);
            writer.tokens.write(details.heading() / LrrpToken.DEGREES_PER_HEADING_STEP);
        }
        return writer.finish();
    }

    private void wantEverything() {
        tokens.write(LrrpToken.WANT_RADIUS_AND_TIME);
        tokens.write(LrrpToken.WANT_ALTITUDE);
        tokens.write(LrrpToken.WANT_SPEED);
        tokens.write(LrrpToken.WANT_HEADING);
    }

    private void time(LocalDateTime utc) {
        long bits = utc.getYear();
        bits = bits << 4 | utc.getMonthValue();
        bits = bits << 5 | utc.getDayOfMonth();
        bits = bits << 5 | utc.getHour();
        bits = bits << 6 | utc.getMinute();
        bits = bits << 6 | utc.getSecond();
        tokens.write(LrrpToken.TIME);
        tokens.write(ByteBuffer.allocate(8).putLong(bits).array(), 3, 5);
    }

    private void shape(Point point, @Nullable Double radius, @Nullable Double altitude) {
        if (altitude == null) {
            tokens.write(radius == null ? LrrpToken.POINT : LrrpToken.CIRCLE);
        } else {
            tokens.write(radius == null ? LrrpToken.POINT_WITH_ALTITUDE : LrrpToken.CIRCLE_WITH_ALTITUDE);
        }
        point(point);
        if (radius != null) {
            real(radius);
        }
        if (altitude != null) {
            signedReal(altitude);
        }
        if (radius != null && altitude != null) {
            real(radius); // stands for the altitude's accuracy
        }
    }

    /** A cast to int stops at the largest value, so the poles and 180 degrees east do not wrap round. */
    private void point(Point point) {
        int latitude = (int) Math.rint(Math.abs(point.latitude()) / 90 * LrrpToken.STEPS);
        int sign = point.latitude() < 0 ? Integer.MIN_VALUE : 0;
        int longitude = (int) Math.rint(point.longitude() / 180 * LrrpToken.STEPS);
        tokens.writeBytes(
                ByteBuffer.allocate(8).putInt(sign | latitude).putInt(longitude).array());
    }

    private void whole(int value) {
        digits(value, bytesFor(value));
    }

    private void real(double value) {
        int in128ths = (int) Math.round(value * 128);
        whole(in128ths >> 7);
        tokens.write(in128ths & 0x7F);
    }

    private void signedReal(double value) {
        int in128ths = (int) Math.round(Math.abs(value) * 128);
        int magnitude = in128ths >> 7;
        int size = bytesFor(magnitude << 1);
        int sign = value < 0 ? 1 << (7 * size - 1) : 0;
        digits(sign | magnitude, size);
        tokens.write(in128ths & 0x7F);
    }

    private static int bytesFor(int value) {
        int bits = Integer.SIZE - Integer.numberOfLeadingZeros(value);
        return Math.max(1, (bits + 6) / 7);
    }

    private void digits(int value, int size) {
        for (int i = size - 1; i > 0; i--) {
            tokens.write(0x80 | (value >> (7 * i) & 0x7F));
        }
        tokens.write(value & 0x7F);
    }

    private byte[] finish() {
        return ByteBuffer.allocate(2 + tokens.size())
                .put((byte) type.code)
                .put((byte) tokens.size())
                .put(tokens.toByteArray())
                .array();
    }
}

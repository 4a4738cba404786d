package tms.position;

/**
 * The tokens of LRRP. A token has no length of its own, and one byte may mean two things: in a request, and in a
 * report.
 */
final class LrrpToken {
    static final String UNKNOWN = "unknown";

    static final int ID = 0x22;
    static final int SHORT_ID = 0x23;

    // In a request.
    static final int WANT_RADIUS = 0x50;
    static final int WANT_RADIUS_AND_TIME = 0x51;
    static final int WANT_TIME = 0x52;
    static final int WANT_ALTITUDE = 0x54;
    static final int WANT_SPEED = 0x62;
    static final int WANT_HEADING = 0x57;
    static final int PERIODIC = 0x34;
    static final int INTERVAL = 0x31;

    // In an answer or a report. The numbers of a token that is called whole have no fraction.
    static final int TIME = 0x34;
    static final int FAILURE = 0x37;
    static final int SUCCESS = 0x38;
    static final int FAILURE_WITH_DETAIL = 0x39;
    static final int CIRCLE = 0x51;
    static final int WHOLE_CIRCLE_WITH_ALTITUDE = 0x53;
    static final int CIRCLE_WITH_ALTITUDE = 0x55;
    static final int HEADING = 0x56;
    static final int CONFIDENCE = 0x65;
    static final int POINT = 0x66;
    static final int POINT_WITH_WHOLE_ALTITUDE = 0x67;
    static final int POINT_WITH_ALTITUDE = 0x69;
    static final int WHOLE_SPEED = 0x6B;
    static final int SPEED = 0x6C;
    static final int VERTICAL_SPEED = 0x70;

    /** The steps of a latitude in 90 degrees, and of a longitude in 180. */
    static final double STEPS = 1L << 31;

    static final double KMH_PER_METRE_A_SECOND = 3.6;
    static final int DEGREES_PER_HEADING_STEP = 2;

    private LrrpToken() {}

    static String nameInRequest(int token) {
        return switch (token) {
            case ID, SHORT_ID -> "request ID";
            case WANT_RADIUS -> "radius wanted";
            case WANT_RADIUS_AND_TIME -> "radius, time";
            case WANT_TIME -> "time wanted";
            case WANT_ALTITUDE -> "altitude wanted";
            case WANT_SPEED -> "speed wanted";
            case WANT_HEADING -> "heading wanted";
            case PERIODIC -> "periodic";
            case INTERVAL -> "interval";
            default -> UNKNOWN;
        };
    }

    static String nameInAnswer(int token) {
        return switch (token) {
            case ID, SHORT_ID -> "request ID";
            case TIME -> "time";
            case FAILURE, FAILURE_WITH_DETAIL -> "failure";
            case SUCCESS -> "success";
            case CIRCLE -> "circle";
            case WHOLE_CIRCLE_WITH_ALTITUDE, CIRCLE_WITH_ALTITUDE -> "circle, altitude";
            case HEADING -> "heading";
            case CONFIDENCE -> "confidence";
            case POINT -> "point";
            case POINT_WITH_WHOLE_ALTITUDE, POINT_WITH_ALTITUDE -> "point, altitude";
            case WHOLE_SPEED, SPEED -> "speed";
            case VERTICAL_SPEED -> "vertical speed";
            default -> UNKNOWN;
        };
    }
}

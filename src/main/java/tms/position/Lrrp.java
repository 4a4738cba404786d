package tms.position;

import org.jspecify.annotations.Nullable;
import tms.protocol.Fields;
import tms.protocol.MalformedException;

/**
 * A message of Motorola's Location Request and Response Protocol: a type, a length, and tokens.
 *
 * @param id the request's ID in hex; empty if the message has none
 * @param result the failure code of an answer or a report, or 0
 * @param position that of a report; none for any other message
 */
public record Lrrp(
        Type type, String id, int result, @Nullable Position position) {
    public static final int PORT = 4001;

    /** The failure of a start whose ID has periodic reports already. */
    public static final int ALREADY_RUNNING = 0x16;

    /** The failure of a stop whose ID has none. No real radio has been seen to send it. */
    public static final int NOT_RUNNING = 0x13;

    /** The types of message. */
    public enum Type {
        ASK(0x05),
        ANSWER(0x07),
        START(0x09),
        START_ANSWER(0x0B),
        PERIODIC_REPORT(0x0D),
        STOP(0x0F),
        STOP_ANSWER(0x11),
        UNASKED_REPORT(0x13);

        private static final Type[] ALL = values();

        final int code;

        Type(int code) {
            this.code = code;
        }

        /** Returns null for an unknown type. */
        public static @Nullable Type of(int code) {
            for (Type type : ALL) {
                if (type.code == code) {
                    return type;
                }
            }
            return null;
        }

        /** Null unless this is a request. */
        public @Nullable Type answer() {
            return switch (this) {
                case ASK -> ANSWER;
                case START -> START_ANSWER;
                case STOP -> STOP_ANSWER;
                default -> null;
            };
        }

        public boolean isReport() {
            return this == ANSWER || this == PERIODIC_REPORT || this == UNASKED_REPORT;
        }
    }

    public static Lrrp decode(byte[] payload, Fields fields) throws MalformedException {
        return new LrrpReader(payload, fields).read();
    }

    /** Returns null for a malformed payload. */
    public static @Nullable Lrrp decodeOrNull(byte[] payload) {
        try {
            return decode(payload, Fields.NONE);
        } catch (MalformedException e) {
            return null;
        }
    }

    /** A message with no ID answers no request. */
    public boolean answers(Lrrp request) {
        return type == request.type.answer() && !id.isEmpty() && id.equals(request.id);
    }

    /** A failure code in words. */
    public static String describeResult(int code) {
        String meaning = switch (code) {
            case 0x0A -> "the radio cannot read the request";
            case 0x0F -> "the radio has no position";
            case 0x10 -> "no fix yet";
            case ALREADY_RUNNING -> "its earlier reports are still running";
            case 0x200 -> "too few satellites";
            default -> "the radio reports a failure";
        };
        return meaning + " (code 0x" + Integer.toHexString(code) + ")";
    }
}

package tms.decode.dissector;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import tms.air.Burst;
import tms.decode.event.Event;
import tms.position.FixDetails;
import tms.position.Lrrp;
import tms.position.Position;
import tms.protocol.MalformedException;
import tms.protocol.Port;

/** A message of Motorola's location protocol. */
final class LrrpDissector implements Dissector {
    /** A request for one position, or a message that cannot be read. */
    static final Event.Body NO_REPORT = new Event.Other(Port.describe(Lrrp.PORT));

    private static final int HEADER = 2;

    @Override
    public int probe(byte[] bytes, int at, int end) {
        return provenLength(bytes, at, end);
    }

    /** The length of the message at a place, if its content is well-formed too; otherwise 0. */
    static int provenLength(byte[] bytes, int at, int end) {
        if (!hasUsualStart(bytes, at, end)) {
            return 0;
        }
        int length = HEADER + (bytes[at + 1] & 255);
        if (length > end - at) {
            return 0;
        }
        Lrrp message = Lrrp.decodeOrNull(Arrays.copyOfRange(bytes, at, at + length));
        return message != null && isWellFormed(message) ? length : 0;
    }

    /** A known type, and after the length, a request ID or a time. */
    private static boolean hasUsualStart(byte[] bytes, int at, int end) {
        if (end - at <= HEADER) {
            return false;
        }
        int token = bytes[at + HEADER];
        return (token == 0x22 || token == 0x23 || token == 0x34) && Lrrp.Type.of(bytes[at]) != null;
    }

    /** Any eight bytes are a point, so the evidence is an ID of a size that radios use, or a possible time. */
    private static boolean isWellFormed(Lrrp message) {
        int idBytes = message.id().length() / 2;
        boolean usualId = idBytes == 3 || idBytes == 4;
        Position position = message.position();
        if (position == null) {
            return usualId;
        }
        boolean saysSomething = position.point() != null || position.details().equals(FixDetails.NONE);
        return position.warning() == null
                && saysSomething
                && (usualId || position.details().time() != null);
    }

    /** A line that is a report, however damaged. A voice burst may start with any bytes, so one of its size must decode. */
    @Override
    public boolean resembles(byte[] bytes, Surroundings surroundings) {
        if (surroundings != Surroundings.LINE || bytes.length <= HEADER || !isReport(bytes)) {
            return false;
        }
        Lrrp message = Lrrp.decodeOrNull(bytes);
        if (message == null) {
            return bytes.length != Burst.SIZE && hasUsualStart(bytes, 0, bytes.length);
        }
        return requireNonNull(message.position()).point() != null || hasUsualStart(bytes, 0, bytes.length);
    }

    private static boolean isReport(byte[] payload) {
        Lrrp.Type type = payload.length == 0 ? null : Lrrp.Type.of(payload[0]);
        return type != null && type.isReport();
    }

    @Override
    public void dissect(Frame frame, Dissection out) throws MalformedException {
        byte[] payload = frame.bytes();
        Lrrp message;
        try {
            message = Lrrp.decode(payload, out.fields());
        } catch (MalformedException e) {
            if (isReport(payload)) {
                throw e;
            }
            out.report(frame, NO_REPORT);
            return;
        }
        Position position = message.position();
        boolean isProven = hasUsualStart(payload, 0, payload.length) && isWellFormed(message);
        out.report(frame.labelledIf(isProven), position == null ? named(message) : new Event.Located(position));
    }

    private static Event.Body named(Lrrp message) {
        String verdict = message.result() == 0 ? " accepted" : " refused: " + Lrrp.describeResult(message.result());
        return switch (message.type()) {
            case START -> new Event.Other("location start");
            case STOP -> new Event.Other("location stop");
            case START_ANSWER -> new Event.Other("location start" + verdict);
            case STOP_ANSWER -> new Event.Other("location stop" + verdict);
            default -> NO_REPORT;
        };
    }
}

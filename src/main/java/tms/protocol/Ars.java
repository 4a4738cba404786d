package tms.protocol;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.Locale;

/**
 * A PDU of the Automatic Registration Service, by which radios say that they are switched on.
 *
 * @param kind what it says
 * @param device the ID that a registration names, otherwise empty
 */
public record Ars(Kind kind, String device) implements Pdu {
    /** The kinds of registration PDU. */
    public enum Kind {
        REGISTER,
        /** The answer to a registration. It asks for the next one in half an hour. */
        REGISTERED,
        DEREGISTER,
        QUERY,
        /** The answer to a query. */
        PRESENT,
        /** The answer to a user's registration. */
        USER_REGISTERED,
        /** The refusal of a registration. */
        REFUSED
    }

    public Ars {
        if (device.length() > 255) {
            throw new IllegalArgumentException("a device ID has 255 characters at most");
        }
    }

    public static Ars of(Kind kind) {
        return new Ars(kind, "");
    }

    /** The answer that accepts a registration: a radio's, or that of a user on it. */
    public static Ars answerTo(byte[] registration) {
        return of(registration.length > 2 && (registration[2] & 0x0F) == 5 ? Kind.USER_REGISTERED : Kind.REGISTERED);
    }

    @Override
    public byte[] encode() {
        return switch (kind) {
            case REGISTER ->
                ByteBuffer.allocate(7 + device.length())
                        .putShort((short) (5 + device.length()))
                        .putShort((short) 0xF020)
                        .put((byte) device.length())
                        .put(device.getBytes(ISO_8859_1))
                        .array();
            case REGISTERED -> new byte[] {0, 2, (byte) 0xBF, 1};
            case USER_REGISTERED -> new byte[] {0, 2, (byte) 0xB7, 1};
            case REFUSED -> new byte[] {0, 2, (byte) 0xFF, 0};
            case DEREGISTER -> new byte[] {0, 1, 0x31};
            case QUERY -> new byte[] {0, 1, 0x74};
            case PRESENT -> new byte[] {0, 1, 0x3F};
        };
    }

    static Pdu decode(byte[] payload, Fields fields) throws MalformedException {
        var in = new WireReader(payload, fields);
        in.size();
        int header = in.number("header", 1);
        boolean more = (header & Tms.MORE) != 0;
        boolean refuses = (header & Tms.ACK) != 0;
        Kind accepted = more ? Kind.REGISTERED : Kind.PRESENT;
        Kind kind = switch (header & 0x0F) {
            case 0, 5 -> Kind.REGISTER;
            case 1 -> Kind.DEREGISTER;
            case 4 -> Kind.QUERY;
            case 7 -> refuses ? Kind.REFUSED : Kind.USER_REGISTERED;
            case 15 -> refuses ? Kind.REFUSED : accepted;
            default -> null;
        };
        in.label(kind == null ? "unknown type" : "ARS " + kind.name().toLowerCase(Locale.ROOT));
        if (kind == null) {
            return new UnknownPdu(payload);
        }
        if (more) {
            int second = in.number("second header", 1);
            String meaning = switch (kind) {
                case REGISTERED, USER_REGISTERED -> "half hours until the next registration: ";
                case REFUSED -> "reason ";
                default -> "value ";
            };
            in.label(meaning, second);
        }
        if (kind != Kind.REGISTER) {
            return of(kind);
        }
        String device = field(in, "device ID");
        if (in.remaining() > 0) {
            field(in, "user");
            field(in, "password");
        }
        return new Ars(kind, device);
    }

    private static String field(WireReader in, String name) throws MalformedException {
        int size = in.number(name + " size", 1);
        in.label("bytes: ", size);
        String value = new String(in.bytes(name, size), ISO_8859_1);
        if (size > 0) {
            in.label(value);
        }
        return value;
    }
}

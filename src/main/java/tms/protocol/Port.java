package tms.protocol;

import org.jspecify.annotations.Nullable;

/** The services whose payloads can be read, with their UDP ports. */
public enum Port {
    TMS(4007),
    DMR_STANDARD(5016),
    ARS(4005);

    private final int number;

    Port(int number) {
        this.number = number;
    }

    public int number() {
        return number;
    }

    /** The service on a port. 4061 and 4066 are TMS for an option board and for a peripheral. */
    public static @Nullable Port of(int number) {
        return switch (number) {
            case 4007, 4061, 4066 -> TMS;
            case 5016 -> DMR_STANDARD;
            case 4005 -> ARS;
            default -> null;
        };
    }

    /** The service that carries a PDU. */
    public static Port of(Pdu pdu) {
        if (pdu instanceof PlainText) {
            return DMR_STANDARD;
        }
        if (pdu instanceof Ars) {
            return ARS;
        }
        return TMS;
    }

    /** What runs on a port whose payload is not read. */
    public static String describe(int number) {
        return switch (number) {
            case 4001 -> "location";
            case 4008 -> "telemetry";
            default -> "UDP port " + number;
        };
    }

    /** The service of a payload with no port to go by. */
    public static Port guess(byte[] payload) {
        if (payload.length < 3) {
            return TMS;
        }
        int size = WireReader.number(payload, 0, 2);
        boolean sized = size == payload.length - 2 || Quirks.isPaddedRegistration(payload);
        if (!sized) {
            if (PlainText.hasPrefix(payload) || isBigEndianText(payload)) {
                return DMR_STANDARD;
            }
            return TMS;
        }
        // Read as TMS, an ARS PDU has an address size that is missing or overruns, unless it is a long registration.
        int header = payload[2] & 255;
        int furtherHeaders = (header & Tms.MORE) == 0 ? 0 : 1;
        boolean addressFits = payload.length > 3 && (payload[3] & 255) + furtherHeaders <= size - 2;
        boolean arsBits = (header & 0x30) == 0x30;
        if (PlainText.hasPrefix(payload) || !arsBits) {
            return TMS;
        }
        // TMS has no types 5 and 7, by which a user registers and is answered.
        boolean user = (header & 0x0F) == 5 || (header & 0x0F) == 7;
        return !addressFits || user || (header == 0xF0 && payload[3] != 0) ? ARS : TMS;
    }

    /** Only alphabets up to Cyrillic count, since almost any bytes are some Chinese text. */
    private static boolean isBigEndianText(byte[] payload) {
        int plain = 0;
        for (int i = 0; i + 1 < payload.length; i += 2) {
            int c = WireReader.number(payload, i, 2);
            boolean ending = c == 0 && i + 2 == payload.length;
            boolean isLayout = c == '\n' || c == '\r' || c == '\t';
            if (c >= 0x500 || (Character.isISOControl(c) && !isLayout && !ending)) {
                return false;
            }
            if (c >= ' ' && (c < 0x7F || c >= 0x370)) {
                plain++;
            }
        }
        return payload.length % 2 == 0 && plain >= 2;
    }

    public Pdu decode(byte[] payload, Fields fields) throws MalformedException {
        return switch (this) {
            case TMS -> Tms.decode(payload, fields);
            case DMR_STANDARD -> PlainText.decode(payload, fields);
            case ARS -> Ars.decode(payload, fields);
        };
    }
}

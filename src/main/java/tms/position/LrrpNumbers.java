package tms.position;

import tms.protocol.MalformedException;
import tms.protocol.WireReader;

/**
 * Reads LRRP's numbers. A <i>whole</i> has 7 bits a byte, high bits first, and the top bit set on all bytes but the
 * last. A <i>real</i> is a whole and then a fraction of the same form. In a signed one, the first of those bits is a
 * minus sign.
 */
final class LrrpNumbers {
    /** Four bytes hold 268 million, which no measure or code comes near. */
    private static final int MAX_BYTES = 4;

    /** A number's digits, without the bits that join them. */
    private record Digits(int value, int bits) {
        boolean isNegative() {
            return value >> (bits - 1) != 0;
        }

        int magnitude() {
            return value & ((1 << (bits - 1)) - 1);
        }

        double asFraction() {
            return value / (double) (1 << bits);
        }
    }

    private final byte[] payload;
    private final WireReader in;

    /** The reader is one of that payload. */
    LrrpNumbers(byte[] payload, WireReader in) {
        this.payload = payload;
        this.in = in;
    }

    int whole(String field) throws MalformedException {
        int value = digits(field).value;
        in.label("", value);
        return value;
    }

    double real(String field) throws MalformedException {
        return whole(field) + fraction();
    }

    double signedWhole(String field) throws MalformedException {
        Digits digits = signedDigits(field);
        return digits.isNegative() ? -digits.magnitude() : digits.magnitude();
    }

    double signedReal(String field) throws MalformedException {
        Digits digits = signedDigits(field);
        double magnitude = digits.magnitude() + fraction();
        return digits.isNegative() ? -magnitude : magnitude;
    }

    private Digits signedDigits(String field) throws MalformedException {
        Digits digits = digits(field);
        in.label(digits.isNegative() ? "-" : "", digits.magnitude());
        return digits;
    }

    private double fraction() throws MalformedException {
        Digits digits = digits("fraction");
        in.label(digits.value + "/", 1 << digits.bits);
        return digits.asFraction();
    }

    private Digits digits(String field) throws MalformedException {
        int start = payload.length - in.remaining();
        int size = 1;
        while (size <= MAX_BYTES && size <= in.remaining() && payload[start + size - 1] < 0) {
            size++;
        }
        byte[] bytes = in.bytes(field, size);
        if (size > MAX_BYTES) {
            throw in.fault("the " + field + " has more than " + MAX_BYTES + " bytes");
        }
        int value = 0;
        for (byte b : bytes) {
            value = value << 7 | (b & 0x7F);
        }
        return new Digits(value, 7 * size);
    }
}

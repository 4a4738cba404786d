package tms.page;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import tms.strings.Choices;

/**
 * A guess at the encoder's CRC, which is not published.
 *
 * @param variant the CRC-16
 * @param span what it covers
 * @param order how its four hex digits are written
 */
public record TmpCrc(Variant variant, Span span, Order order) {
    public static final TmpCrc ASSUMED = new TmpCrc(Variant.ARC, Span.SOH_EOT, Order.HIGH_FIRST);

    /** The common CRC-16s: polynomial, initial value, whether it is reflected, and the final XOR. */
    public enum Variant {
        ARC(0x8005, 0, true, 0),
        MODBUS(0x8005, 0xFFFF, true, 0),
        USB(0x8005, 0xFFFF, true, 0xFFFF),
        MAXIM(0x8005, 0, true, 0xFFFF),
        BUYPASS(0x8005, 0, false, 0),
        XMODEM(0x1021, 0, false, 0),
        CCITT_FALSE(0x1021, 0xFFFF, false, 0),
        AUG_CCITT(0x1021, 0x1D0F, false, 0),
        GENIBUS(0x1021, 0xFFFF, false, 0xFFFF),
        KERMIT(0x1021, 0, true, 0),
        MCRF4XX(0x1021, 0xFFFF, true, 0),
        X25(0x1021, 0xFFFF, true, 0xFFFF),
        DNP(0x3D65, 0, true, 0xFFFF);

        private final int polynomial;
        private final int initial;
        private final boolean reflected;
        private final int last;

        Variant(int polynomial, int initial, boolean reflected, int last) {
            this.polynomial = polynomial;
            this.initial = initial;
            this.reflected = reflected;
            this.last = last;
        }

        int of(String text) {
            int crc = initial;
            for (int i = 0; i < text.length(); i++) {
                crc ^= (reflected ? Integer.reverse(text.charAt(i)) >>> 24 : text.charAt(i)) << 8;
                for (int bit = 0; bit < 8; bit++) {
                    crc = (crc << 1 ^ ((crc & 0x8000) != 0 ? polynomial : 0)) & 0xFFFF;
                }
            }
            return (reflected ? Integer.reverse(crc) >>> 16 : crc) ^ last;
        }
    }

    /** From SOH or from the header, to EOT or to the byte before it. */
    public enum Span {
        SOH_EOT,
        HEADER_EOT,
        SOH_BODY,
        HEADER_BODY
    }

    /** The high byte first, the low byte first, or all four digits backwards. */
    public enum Order {
        HIGH_FIRST,
        LOW_FIRST,
        REVERSED
    }

    /** Reads {@code VARIANT[:SPAN[:ORDER]]}. */
    public static TmpCrc parse(String text) {
        String[] parts = text.split(":", 3);
        return new TmpCrc(
                Choices.named(Variant.values(), parts[0]),
                parts.length > 1 ? Choices.named(Span.values(), parts[1]) : ASSUMED.span,
                parts.length > 2 ? Choices.named(Order.values(), parts[2]) : ASSUMED.order);
    }

    /** Every combination. */
    static List<TmpCrc> known() {
        List<TmpCrc> all = new ArrayList<>();
        for (Variant variant : Variant.values()) {
            for (Span span : Span.values()) {
                for (Order order : Order.values()) {
                    all.add(new TmpCrc(variant, span, order));
                }
            }
        }
        return all;
    }

    /** The four digits for a packet from SOH to EOT. */
    String digits(String packet) {
        int from = span == Span.SOH_EOT || span == Span.SOH_BODY ? 0 : 1;
        int to = packet.length() - (span == Span.SOH_EOT || span == Span.HEADER_EOT ? 0 : 1);
        short crc = (short) variant.of(packet.substring(from, to));
        String digits =
                HexFormat.of().withUpperCase().toHexDigits(order == Order.LOW_FIRST ? Short.reverseBytes(crc) : crc);
        if (order == Order.REVERSED) {
            return new StringBuilder(digits).reverse().toString();
        }
        return digits;
    }

    /** The CRC's name, as {@link #parse} reads it. */
    @Override
    public String toString() {
        return Choices.name(variant) + ":" + Choices.name(span) + ":" + Choices.name(order);
    }
}

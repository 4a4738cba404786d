package tms.message;

import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Text;
import tms.strings.Choices;

/** The formats in which a text can be sent. */
public enum Format {
    MOTOROLA,
    DMR_STANDARD,
    /** DMR Standard as Hytera writes it: big-endian, and without the line break in front. */
    DMR_STANDARD_BE;

    /** The format of a {@link Text} or a {@link PlainText}. */
    public static Format of(Pdu text) {
        if (text instanceof PlainText plain) {
            return plain.order() == PlainText.Order.BIG_ENDIAN ? DMR_STANDARD_BE : DMR_STANDARD;
        }
        return MOTOROLA;
    }

    /** Some words in this format, which is one of DMR Standard's two. */
    public PlainText plainText(String words) {
        return new PlainText(
                words, this == DMR_STANDARD_BE ? PlainText.Order.BIG_ENDIAN : PlainText.Order.LITTLE_ENDIAN);
    }

    /** Takes the names of {@code --format}, and also those of programming software, such as "DMR Standard". */
    public static Format parse(String name) {
        return Choices.named(values(), name.strip().replace(' ', '-').replace('_', '-'));
    }
}

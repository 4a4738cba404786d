package tms.message;

import tms.protocol.Pdu;
import tms.protocol.Text;
import tms.protocol.WireReader;
import tms.strings.Choices;

/** The formats in which a text can be sent. */
public enum Format {
    MOTOROLA,
    DMR_STANDARD,
    /** DMR Standard as Hytera writes it: big-endian, and without the line break in front. */
    DMR_STANDARD_BE;

    /** The format of a text that a radio has sent. */
    public static Format of(Pdu text, byte[] payload) {
        if (text instanceof Text) {
            return MOTOROLA;
        }
        boolean hasLineBreak = payload.length >= 4 && WireReader.number(payload, 0, 4) == 0x000D000A;
        return hasLineBreak ? DMR_STANDARD : DMR_STANDARD_BE;
    }

    /** Takes the names of {@code --format}, and also those of programming software, such as "DMR Standard". */
    public static Format parse(String name) {
        return Choices.named(values(), name.strip().replace(' ', '-').replace('_', '-'));
    }
}

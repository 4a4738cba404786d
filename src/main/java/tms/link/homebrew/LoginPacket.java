package tms.link.homebrew;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tms.protocol.WireReader;

/**
 * A packet of the login.
 *
 * @param word what it says
 * @param id the client's login ID; in the answer to {@code RPTL}, the salt
 * @param rest what follows
 */
record LoginPacket(Word word, int id, byte[] rest) {
    /** The words, each before any that it starts with, and the size of the packets whose size is fixed. */
    enum Word {
        RPTACK(0),
        RPTPING(0),
        RPTCL(9),
        RPTL(0),
        RPTK(40),
        RPTC(0),
        RPTO(0),
        MSTPONG(0),
        MSTNAK(0),
        MSTCL(0),

        /** DMRGateway's login when it is set up for trunking, after which its data has another form. */
        DTCL(0);

        private final int size;

        Word(int size) {
            this.size = size;
        }
    }

    LoginPacket(Word word, int id) {
        this(word, id, new byte[0]);
    }

    /** Returns null for any other packet, such as a beacon or a position. */
    static @Nullable LoginPacket decode(byte[] packet) {
        String start = new String(packet, 0, Math.min(packet.length, 8), ISO_8859_1);
        for (Word word : Word.values()) {
            int at = word.name().length();
            if (start.startsWith(word.name())
                    && packet.length >= at + 4
                    && (word.size == 0 || word.size == packet.length)) {
                return new LoginPacket(
                        word, WireReader.number(packet, at, 4), Arrays.copyOfRange(packet, at + 4, packet.length));
            }
        }
        return null;
    }

    byte[] encode() {
        return ByteBuffer.allocate(word.name().length() + 4 + rest.length)
                .put(word.name().getBytes(US_ASCII))
                .putInt(id)
                .put(rest)
                .array();
    }
}

package tms.page;

import tms.strings.BadInputException;

/**
 * One page. The encoder acknowledges a page with a bad field and then throws it away, so none can be made.
 *
 * @param capcode the pager's address
 * @param baud 512 or 1200
 * @param type what the pager can show
 * @param function the pager's sub-address, 1 to 4
 * @param channel the encoder's channel, 1 to 4
 * @param network the transmitter network
 * @param text the message
 */
public record Page(int capcode, int baud, Type type, int function, int channel, Frequency network, String text) {
    public static final int MIN_CAPCODE = 8;
    public static final int MAX_CAPCODE = 2_000_000;

    static final int MAX_LENGTH = 400;
    private static final String NUMERIC = "0123456789 -U[]()*";

    /** The kinds of page. */
    public enum Type {
        ALPHA,
        NUMERIC,
        TONE
    }

    /** The encoder's two networks. */
    public enum Frequency {
        F1,
        F2
    }

    public Page {
        require(
                capcode >= MIN_CAPCODE && capcode <= MAX_CAPCODE,
                "capcode " + capcode + " is out of range; capcodes run from 8 to 2000000");
        require(baud == 512 || baud == 1200, "the baud rate " + baud + " is neither 512 nor 1200");
        require(
                function >= 1 && function <= 4 && channel >= 1 && channel <= 4,
                "the function and the channel run from 1 to 4");
        require(text.length() <= MAX_LENGTH, "the text has " + text.length() + " characters, and a page holds 400");
        require(type != Type.TONE || text.isEmpty(), "a tone page has no text; leave it out, or use --type alpha");
        for (int i = 0; i < text.length(); i++) {
            int c = text.codePointAt(i);
            if (c < ' ' || c > '~' || (type == Type.NUMERIC && NUMERIC.indexOf(c) < 0)) {
                String name;
                if (Character.isISOControl(c)) {
                    name = "the control character " + c;
                } else {
                    name = "'" + Character.toString(c) + "'";
                }
                throw new BadInputException(name + " at position " + (i + 1) + " cannot be paged; use only "
                        + (type == Type.NUMERIC ? "digits, spaces and - U * [ ] ( )" : "printable ASCII on one line"));
            }
        }
    }

    private static void require(boolean condition, String complaint) {
        if (!condition) {
            throw new BadInputException(complaint);
        }
    }

    /** What stands between STX and ETX. The encoder ignores the mask and the priority. */
    String fields() {
        String digits = Integer.toString(capcode);
        return "P" + "0".repeat(7 - digits.length()) + digits + (baud == 512 ? 'P' : 'F')
                + type.name().charAt(0) + function + channel + "0000" + (network == Frequency.F1 ? "80" : "40") + '0'
                + text;
    }
}

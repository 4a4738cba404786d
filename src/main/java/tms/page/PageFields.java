package tms.page;

import org.jspecify.annotations.Nullable;
import tms.strings.BadInputException;

/** A page as it stands in a packet, which may hold what the encoder ignores or would not take. */
public record PageFields(
        int capcode, int baud, Page.Type type, int function, int channel, Page.Frequency network, String text) {
    private static final int SIZE = 19;

    /** The encoder reads only the first character of the network. */
    static PageFields parse(String fields) {
        if (fields.length() < SIZE
                || !fields.substring(0, SIZE).matches("(?s)P[ \\d]{6}\\d[PF][ANT]\\d\\d.{4}[84]..")) {
            throw new BadInputException(
                    "the page's fields are not a capcode, baud rate, type, function, channel, mask, network and priority");
        }
        return new PageFields(
                Integer.parseInt(fields.substring(1, 8).replace(' ', '0')),
                fields.charAt(8) == 'P' ? 512 : 1200,
                Page.Type.values()["ANT".indexOf(fields.charAt(9))],
                fields.charAt(10) - '0',
                fields.charAt(11) - '0',
                fields.charAt(16) == '8' ? Page.Frequency.F1 : Page.Frequency.F2,
                fields.substring(SIZE));
    }

    /** The page, if it is one that may be sent. */
    public Page page() {
        return new Page(capcode, baud, type, function, channel, network, text);
    }

    /** The page with any function and channel, and without the text that the encoder cuts off. */
    public Page essentials() {
        String shown = "";
        if (type != Page.Type.TONE) {
            shown = text.substring(0, Math.min(text.length(), Page.MAX_LENGTH));
        }
        return new Page(capcode, baud, type, 1, 1, network, shown);
    }

    /** Why it is no page that may be sent; nothing if it is one. */
    public @Nullable String doubt() {
        try {
            page();
            return null;
        } catch (BadInputException e) {
            return e.getMessage();
        }
    }
}

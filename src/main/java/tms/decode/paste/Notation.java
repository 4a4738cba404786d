package tms.decode.paste;

import java.util.Base64;

/** The ways to write bytes as text. Each gives what a line would be in it, and {@link NotationChooser} picks one. */
enum Notation {
    ESCAPES("escapes"),
    HEX("hex"),
    DECIMAL("decimal numbers"),
    SHORT_HEX("hex without leading zeros"),
    OCTAL("octal numbers"),
    BASE64("base64");

    final String description;

    Notation(String description) {
        this.description = description;
    }

    /** The code is the line without its comments and time stamps. A literal or base64 may hold what looks like those. */
    Reading read(String line, String code) {
        return switch (this) {
            case ESCAPES -> Escapes.read(line);
            case BASE64 -> base64(line);
            case HEX, DECIMAL, SHORT_HEX, OCTAL -> Numbers.read(code, this);
        };
    }

    /** Any word is base64, in either alphabet, so each is a run of its own. */
    private static Reading base64(String line) {
        var reading = new Reading();
        for (int at = 0; at < line.length(); at++) {
            int from = at;
            while (at < line.length() && isBase64(line.charAt(at))) {
                at++;
            }
            // A last character that stands alone holds no whole byte.
            int to = (at - from) % 4 == 1 ? at - 1 : at;
            if (from > 0 && at > from) {
                reading.word();
            }
            if (to > from) {
                reading.add(
                        Base64.getDecoder()
                                .decode(line.substring(from, to)
                                        .replace('-', '+')
                                        .replace('_', '/')),
                        false);
            }
        }
        return reading;
    }

    private static boolean isBase64(char c) {
        return c < 128 && (Character.isLetterOrDigit(c) || c == '+' || c == '/' || c == '-' || c == '_');
    }
}

package tms.message;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;
import tms.strings.BadInputException;
import tms.strings.Unicode;

/** Makes a text fit for a radio, which has 16 bits for a character and is no terminal. */
public final class RadioText {
    private static final char ESCAPE = '\u001B';
    private static final int EMOJI_STYLE = 0xFE0F;
    private static final int JOINER = 0x200D;
    private static final int FLAG_A = 0x1F1E6;

    private RadioText() {}

    /** Without terminal codes, and with a name such as [fire] for each emoji. Throws if it has a NUL. */
    public static String of(String given) {
        if (given.indexOf(0) >= 0) {
            throw new BadInputException("the text has a NUL character, at which a radio would cut it off");
        }
        String text = withoutTerminalCodes(given.replace("\r\n", "\n"));
        return Unicode.isAscii(text) ? text : withNames(Unicode.normalize(text, Normalizer.Form.NFC));
    }

    /** A script may pass on what was meant for a terminal. */
    public static String withoutTerminalCodes(String text) {
        return text.indexOf(ESCAPE) < 0
                ? text
                : TerminalCode.PATTERN.matcher(text).replaceAll("");
    }

    /** ECMA-48: a control sequence such as a colour, a string such as a link, or any other escape. */
    private static final class TerminalCode {
        static final Pattern PATTERN =
                Pattern.compile("\\e(?:\\[[0-?]*+[ -/]*+[@-~]|][^\\a\\e]*+(?:\\a|\\e\\\\)|[ -/]*+[0-~])?");
    }

    private static String withNames(String text) {
        var out = new StringBuilder(text.length());
        boolean afterEmoji = false;
        for (int c : text.codePoints().toArray()) {
            // Some scripts need the joiner between their letters.
            if (isEmojiModifier(c) || (c == JOINER && afterEmoji)) {
                continue;
            }
            afterEmoji = isEmoji(c);
            if (c >= FLAG_A && c < FLAG_A + 26) {
                out.append((char) ('A' + c - FLAG_A));
            } else if (afterEmoji) {
                out.append('[')
                        .append(Character.getName(c).toLowerCase(Locale.ROOT))
                        .append(']');
            } else {
                out.append(
                        Character.isBmpCodePoint(c) && !Character.isSurrogate((char) c)
                                ? Character.toString(c)
                                : spelt(c));
            }
        }
        return out.toString();
    }

    /** A style, a keycap, a skin tone, or the tag of a region's flag. */
    private static boolean isEmojiModifier(int c) {
        return c == EMOJI_STYLE
                || c == EMOJI_STYLE - 1
                || c == 0x20E3
                || (c >= 0x1F3FB && c <= 0x1F3FF)
                || (c >= 0xE0020 && c <= 0xE007F);
    }

    /** The pictures above 16 bits, and those below: clocks and controls, symbols and dingbats, and heavy shapes. */
    private static boolean isEmoji(int c) {
        boolean isInPictureBlock = c > 0xFFFF
                || c == 0x231A
                || c == 0x231B
                || (c >= 0x23E9 && c <= 0x23FA)
                || (c >= 0x2600 && c <= 0x27BF)
                || (c >= 0x2B05 && c <= 0x2B55);
        return isInPictureBlock && Character.getType(c) == Character.OTHER_SYMBOL;
    }

    /** A bold or a script letter as the plain one, and anything else by its number. */
    private static String spelt(int c) {
        String plain = Normalizer.normalize(Character.toString(c), Normalizer.Form.NFKC);
        return plain.chars().anyMatch(unit -> Character.isSurrogate((char) unit)) ? String.format("[U+%X]", c) : plain;
    }
}

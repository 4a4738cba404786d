package tms.http.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The fields of a query or a form. People and old devices escape nothing, so what is no valid escape is taken as typed.
 */
public record Form(Map<String, String> fields) {

    /** The fields that hold a person's words, in which a bare ampersand is likely. */
    private static final Set<String> PROSE = Set.of("message", "text", "msg", "m", "title", "t");

    private static final Pattern NAME = Pattern.compile("[\\w.%\\[\\]-]{1,100}=");

    /** Names are put in lower case. Of fields with one name, the first counts. */
    public static Form parse(byte[] encoded, Charset charset) {
        return parse(encoded, charset, false);
    }

    /** In a query, a name alone is a field with an empty value, as in {@code ?resolved}. */
    static Form parseQuery(byte[] encoded, Charset charset) {
        return parse(encoded, charset, true);
    }

    private static Form parse(byte[] encoded, Charset charset, boolean takesBareNames) {
        String text = new String(encoded, ISO_8859_1);
        Map<String, String> fields = new LinkedHashMap<>();
        for (int start = 0; start < text.length(); ) {
            int end = nextAmpersand(text, start);
            String[] pair = text.substring(start, end).split("=", 2);
            if (pair.length == 2) {
                String name = decode(pair[0], charset).toLowerCase(Locale.ROOT);
                if (PROSE.contains(name)) {
                    end = endOfProse(text, end);
                }
                fields.putIfAbsent(name, decode(text.substring(start + pair[0].length() + 1, end), charset));
            } else if (takesBareNames && !pair[0].isEmpty()) {
                fields.putIfAbsent(decode(pair[0], charset).toLowerCase(Locale.ROOT), "");
            }
            start = end + 1;
        }
        return new Form(fields);
    }

    private static int nextAmpersand(String text, int from) {
        int index = text.indexOf('&', from);
        return index < 0 ? text.length() : index;
    }

    /** In {@code message=Oil & gas&title=Hall}, only the second ampersand ends the message. */
    private static int endOfProse(String text, int firstAmpersand) {
        Matcher name = NAME.matcher(text);
        int end = firstAmpersand;
        while (end + 1 < text.length() && !name.region(end + 1, text.length()).lookingAt()) {
            end = nextAmpersand(text, end + 1);
        }
        return end;
    }

    private static String decode(String escaped, Charset charset) {
        return new String(unescape(escaped.replace('+', ' ').getBytes(ISO_8859_1)), charset);
    }

    /** Turns each {@code %XX} into its byte. */
    static byte[] unescape(byte[] escaped) {
        var bytes = new ByteArrayOutputStream(escaped.length);
        int at = 0;
        while (at < escaped.length) {
            if (isEscape(escaped, at)) {
                bytes.write(HexFormat.fromHexDigit(escaped[at + 1]) << 4 | HexFormat.fromHexDigit(escaped[at + 2]));
                at += 3;
            } else {
                bytes.write(escaped[at]);
                at++;
            }
        }
        return bytes.toByteArray();
    }

    private static boolean isEscape(byte[] bytes, int at) {
        return bytes[at] == '%'
                && at + 2 < bytes.length
                && HexFormat.isHexDigit(bytes[at + 1])
                && HexFormat.isHexDigit(bytes[at + 2]);
    }

    /** The name is in lower case. */
    public @Nullable String get(String name) {
        return fields.get(name);
    }
}

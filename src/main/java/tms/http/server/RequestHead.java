package tms.http.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.strings.BadInputException;
import tms.strings.Encodings;
import tms.strings.SafeText;

/**
 * All of a request but its body.
 *
 * @param path its segments, unescaped
 * @param headers the first value of each, by its name in lower case
 */
public record RequestHead(String method, List<String> path, Form query, Map<String, String> headers) {
    private static final Pattern CHARSET = Pattern.compile("(?i);\\s*charset\\s*=\\s*\"?([^\\s\";]+)");

    /** The target is as in the request's first line: a path, and perhaps a query. */
    public static RequestHead of(String method, String target, Map<String, String> headers) {
        String[] parts = target.split("\\?", 2);
        List<String> path = new ArrayList<>();
        for (String segment : parts[0].split("/", -1)) {
            if (!segment.isEmpty()) {
                path.add(Encodings.decodeUtf8OrWestern(Form.unescape(segment.getBytes(UTF_8))));
            }
        }
        Form query = parts.length == 2 ? Form.parseQuery(parts[1].getBytes(UTF_8)) : Form.EMPTY;
        return new RequestHead(method, path, query, headers);
    }

    public @Nullable String header(String lowerCaseName) {
        return headers.get(lowerCaseName);
    }

    /** Such as {@code text/plain}; empty if the request does not say. */
    public String mediaType() {
        return headers.getOrDefault("content-type", "").split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
    }

    /** The one that the request declares for its body, if any. */
    public @Nullable Charset charset() {
        Matcher declared = CHARSET.matcher(headers.getOrDefault("content-type", ""));
        if (!declared.find()) {
            return null;
        }
        Charset charset = Encodings.named(declared.group(1));
        if (charset == null) {
            throw new BadInputException("the charset " + SafeText.quote(declared.group(1)) + " is unknown; send UTF-8");
        }
        return charset;
    }
}

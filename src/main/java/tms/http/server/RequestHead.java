package tms.http.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tms.sender.Charsets;

/**
 * All of a request but its body.
 *
 * @param client its address
 * @param path its segments, unescaped
 * @param headers the first value of each, by its name in lower case
 */
public record RequestHead(String client, String method, List<String> path, Form query, Map<String, String> headers) {
    /** What Zabbix and Netdata append to the URL of a Discord webhook, even behind its query. */
    private static final Pattern DISCORD_SUFFIX = Pattern.compile("(?<=.)(?:\\?wait=[Tt]rue|/slack)$");

    /**
     * Decodes a request's head.
     *
     * @param target as in the request's first line: a path, and perhaps a query
     * @param rawHeaders with one character for each byte
     */
    public static RequestHead of(String client, String method, String target, Map<String, String> rawHeaders) {
        String meant = method.equals("POST") ? DISCORD_SUFFIX.matcher(target).replaceFirst("") : target;
        String[] parts = meant.split("\\?", 2);
        byte[] query = (parts.length == 2 ? parts[1] : "").getBytes(UTF_8);
        Charset charset = charsetNamedIn(Form.parseQuery(query, UTF_8));

        List<String> path = Stream.of(parts[0].split("/", -1))
                .filter(segment -> !segment.isEmpty())
                .map(segment -> new String(Form.unescape(segment.getBytes(UTF_8)), charset))
                .toList();
        Map<String, String> headers = new HashMap<>(rawHeaders);
        headers.replaceAll((name, raw) -> new String(raw.getBytes(ISO_8859_1), charset));
        return new RequestHead(client, method, path, Form.parseQuery(query, charset), headers);
    }

    /** A URL is ASCII at heart, so UTF-16 can only be meant for the body. */
    private static Charset charsetNamedIn(Form query) {
        Charset named = Charsets.named(requireNonNullElse(query.get("charset"), ""), UTF_8);
        return named.name().contains("UTF-") ? UTF_8 : named;
    }

    public RequestHead withQuery(Form other) {
        return new RequestHead(client, method, path, other, headers);
    }

    public @Nullable String header(String lowerCaseName) {
        return headers.get(lowerCaseName);
    }

    /** With its parameters; empty if the request does not say. */
    public String contentType() {
        return headers.getOrDefault("content-type", "");
    }

    /** Such as {@code text/plain}. */
    public String mediaType() {
        return contentType().split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
    }

    /** That of the body: as it is declared, or else as the URL names it, or else UTF-8. */
    public Charset charset() {
        return Charsets.declaredIn(contentType(), Charsets.named(requireNonNullElse(query.get("charset"), ""), UTF_8));
    }
}

package tms.http.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.security.MessageDigest;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tms.system.Sha256;

/** The secret that a client must show, and that must get no further. */
public final class Token {
    public static final int SHORTEST = 16;

    private static final String HIDDEN = "***";
    private static final String CUT = "...";

    /** Less of its start than this tells nothing. */
    private static final int SHORTEST_HIDDEN = 4;

    private final String secret;

    /** Escaping, and taking out markup, may change its case and its punctuation. */
    private final Pattern anySpelling;

    public Token(String secret) {
        this.secret = secret;
        String letters = String.join("(?:%\\p{XDigit}{2}|\\P{Alnum})?", secret.split("\\P{Alnum}", -1));
        boolean lettersSuffice = secret.replaceAll("\\P{Alnum}", "").length() >= SHORTEST / 2;
        anySpelling = Pattern.compile(lettersSuffice ? letters : Pattern.quote(secret), Pattern.CASE_INSENSITIVE);
    }

    /** Throws a 401 unless the request has the token. */
    public void check(RequestHead request) {
        if (offers(request).isEmpty()) {
            throw HttpException.unauthorized(
                    "the token is missing; give it as a Bearer token, as the Basic password, or as token= in the query");
        }
        if (!isShownBy(request)) {
            throw HttpException.unauthorized("the token is wrong");
        }
    }

    /** Digests have one length, so the time tells nothing of the token, not even how long it is. */
    public boolean isShownBy(RequestHead request) {
        return offers(request).stream().anyMatch(offer -> MessageDigest.isEqual(digest(secret), digest(offer)));
    }

    /** The text without the token, and without its start where a quotation breaks off. */
    public String hideIn(String text) {
        String hidden = anySpelling.matcher(text).replaceAll(HIDDEN);
        for (int length = secret.length() - 1; length >= SHORTEST_HIDDEN && hidden.contains(CUT); length--) {
            hidden = hidden.replace(secret.substring(0, length) + CUT, HIDDEN + CUT);
        }
        return hidden;
    }

    /** The request without the token, wherever its sender has put that. */
    public RequestHead hideIn(RequestHead request) {
        List<String> path = request.path().stream().map(this::hideIn).toList();
        return new RequestHead(
                request.client(),
                request.method(),
                path,
                new Form(hideIn(request.query().fields())),
                hideIn(request.headers()));
    }

    private Map<String, String> hideIn(Map<String, String> fields) {
        Map<String, String> hidden = new LinkedHashMap<>();
        fields.forEach((name, value) -> hidden.put(hideIn(name), hideIn(value)));
        return hidden;
    }

    /** ntfy's {@code auth} is the header's value in base64, and {@code X-Gotify-Key} is Gotify's. */
    private static List<String> offers(RequestHead request) {
        return Stream.of(
                        password(requireNonNullElse(request.header("authorization"), "")),
                        password(fromBase64(requireNonNullElse(request.query().get("auth"), ""))),
                        request.query().get("token"),
                        request.header("x-gotify-key"))
                .filter(Objects::nonNull)
                .toList();
    }

    private static @Nullable String password(String authorization) {
        String[] words = authorization.strip().split(" +", 2);
        if (words.length == 2 && words[0].equalsIgnoreCase("Basic")) {
            return fromBase64(words[1]).replaceFirst("[^:]*:?", "");
        }
        return words.length == 2 && words[0].equalsIgnoreCase("Bearer") ? words[1] : null;
    }

    /** In either alphabet; a query turns a plus into a space. Empty if it is malformed. */
    private static String fromBase64(String text) {
        try {
            return new String(
                    Base64.getUrlDecoder().decode(text.replaceAll("[+ ]", "-").replace('/', '_')), UTF_8);
        } catch (IllegalArgumentException e) {
            return "";
        }
    }

    private static byte[] digest(String text) {
        return Sha256.of(text.getBytes(UTF_8));
    }
}

package tms.http.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import tms.system.Sha256;

/** The secret that a client must show. Only its digest is kept, so that it can show in no log. */
public final class Token {
    public static final int SHORTEST = 16;

    private final byte[] digest;

    public Token(String secret) {
        digest = digest(secret);
    }

    /** Throws a 401 unless the request has the token: as a Bearer token, as the Basic password, in Gotify's header, or in the query. */
    public void check(RequestHead request) {
        List<String> offers = offers(request);
        if (offers.isEmpty()) {
            throw HttpException.unauthorized(
                    "the token is missing; give it as a Bearer token, as the Basic password, or as token= in the query");
        }
        // Digests have one length, so the time tells nothing of the token, not even how long it is.
        if (offers.stream().noneMatch(offer -> MessageDigest.isEqual(digest, digest(offer)))) {
            throw HttpException.unauthorized("the token is wrong");
        }
    }

    private static List<String> offers(RequestHead request) {
        List<String> offers = new ArrayList<>();
        String[] words =
                requireNonNullElse(request.header("authorization"), "").strip().split(" +", 2);
        if (words.length == 2 && words[0].equalsIgnoreCase("Bearer")) {
            offers.add(words[1]);
        } else if (words.length == 2 && words[0].equalsIgnoreCase("Basic")) {
            offers.add(basicPassword(words[1]));
        }
        Stream.of(request.query().get("token"), request.header("x-gotify-key"))
                .filter(Objects::nonNull)
                .forEach(offers::add);
        return offers;
    }

    /** Empty if the credentials are malformed. */
    private static String basicPassword(String credentials) {
        try {
            String[] pair = new String(Base64.getDecoder().decode(credentials), UTF_8).split(":", 2);
            return pair.length == 2 ? pair[1] : "";
        } catch (IllegalArgumentException e) {
            return "";
        }
    }

    private static byte[] digest(String text) {
        return Sha256.of(text.getBytes(UTF_8));
    }
}

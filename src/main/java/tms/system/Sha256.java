package tms.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** The one hash that every Java has. */
public final class Sha256 {
    private Sha256() {}

    /** The digest of some parts, joined. */
    public static byte[] of(byte[]... parts) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            for (byte[] part : parts) {
                digest.update(part);
            }
            return digest.digest();
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The first 64 bits of a text's digest, by which the store knows words that it does not keep. */
    public static long checksum(String text) {
        return ByteBuffer.wrap(of(text.getBytes(UTF_8))).getLong();
    }
}

package tms.system;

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
}

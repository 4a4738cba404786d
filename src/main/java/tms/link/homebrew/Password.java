package tms.link.homebrew;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import tms.system.Sha256;

/** The password of a login. It gives out only its proof, so that it can show nowhere. */
public final class Password {
    private final byte[] bytes;

    /** Finds it when it is needed, which it is not while another process holds the login. */
    public interface Source {
        Password read() throws IOException;
    }

    public Password(String text) {
        bytes = text.getBytes(UTF_8);
    }

    byte[] proof(int salt) {
        return Sha256.of(ByteBuffer.allocate(4).putInt(salt).array(), bytes);
    }
}

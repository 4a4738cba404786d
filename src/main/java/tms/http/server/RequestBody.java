package tms.http.server;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.Semaphore;

/** A body as it arrives. Large ones share one allowance of memory, so that small ones always have room. */
final class RequestBody {
    static final int LIMIT = 1 << 20;

    /** The bytes that all requests together may hold beyond {@link #OWN_BYTES}. */
    static final int SHARED_BYTES = 16 << 20;

    private static final int OWN_BYTES = 32 << 10;

    private final Semaphore shared;
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private int borrowed;

    RequestBody(Semaphore shared) {
        this.shared = shared;
    }

    static void checkLength(long length) {
        if (length > LIMIT) {
            throw HttpException.tooLarge("the body is larger than the limit of 1 MiB");
        }
    }

    synchronized void append(ByteBuffer chunk) {
        checkLength((long) bytes.size() + chunk.remaining());
        int needed = Math.max(0, bytes.size() + chunk.remaining() - OWN_BYTES - borrowed);
        if (!shared.tryAcquire(needed)) {
            throw HttpException.unavailable("too many large requests are under way; try again");
        }
        borrowed += needed;
        byte[] copy = new byte[chunk.remaining()];
        chunk.get(copy);
        bytes.writeBytes(copy);
    }

    byte[] toByteArray() {
        return bytes.toByteArray();
    }

    synchronized void release() {
        shared.release(borrowed);
        borrowed = 0;
    }
}

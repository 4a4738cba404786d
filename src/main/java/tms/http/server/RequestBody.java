package tms.http.server;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.Semaphore;

/** A body as it arrives. Large ones share one allowance of memory, so that small ones always have room. */
final class RequestBody {
    static final int LIMIT = 16 << 20;

    /** The bytes that all requests together may hold beyond {@link #OWN_BYTES}. */
    static final int SHARED_BYTES = 24 << 20;

    private static final int OWN_BYTES = 32 << 10;

    private final Semaphore shared;
    private final long declaredLength;
    private byte[] bytes = {};
    private int size;
    private int borrowed;

    /** The length is negative if it is not declared. */
    RequestBody(Semaphore shared, long declaredLength) {
        this.shared = shared;
        this.declaredLength = declaredLength;
    }

    static void checkLength(long length) {
        if (length > LIMIT) {
            throw HttpException.tooLarge("the body is larger than the limit of 16 MiB");
        }
    }

    synchronized void append(ByteBuffer chunk) {
        int end = size + chunk.remaining();
        checkLength(end);
        if (end > bytes.length) {
            // All that is declared is taken at once. Otherwise many large bodies would each get a share, and none
            // enough.
            grow((int) Math.min(LIMIT, declaredLength >= end ? declaredLength : Math.max(end, 2L * bytes.length)));
        }
        chunk.get(bytes, size, end - size);
        size = end;
    }

    private void grow(int capacity) {
        int needed = Math.max(0, capacity - OWN_BYTES - borrowed);
        if (!shared.tryAcquire(needed)) {
            throw HttpException.unavailable("too many large requests are under way; try again");
        }
        borrowed += needed;
        bytes = Arrays.copyOf(bytes, capacity);
    }

    synchronized byte[] toByteArray() {
        bytes = size == bytes.length ? bytes : Arrays.copyOf(bytes, size);
        return bytes;
    }

    synchronized void release() {
        shared.release(borrowed);
        borrowed = 0;
        bytes = new byte[0];
        size = 0;
    }
}

package tms.store;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A fault of the store that passes by itself: its disk is full, or another process keeps it locked. */
public final class StoreUnavailableException extends IOException {
    private final boolean locked;

    public StoreUnavailableException(String message, boolean locked, @Nullable Exception cause) {
        super(message, cause);
        this.locked = locked;
    }

    public boolean isLocked() {
        return locked;
    }
}

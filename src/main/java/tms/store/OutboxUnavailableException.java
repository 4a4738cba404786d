package tms.store;

import java.io.IOException;

/** A fault of the outbox that passes by itself: its disk is full, or another process keeps it locked. */
public final class OutboxUnavailableException extends IOException {
    OutboxUnavailableException(String message, Exception cause) {
        super(message, cause);
    }
}

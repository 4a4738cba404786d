package tms.outbox;

import tms.strings.BadInputException;

/** The outbox has reached a limit. Unlike other bad input, the same may be taken later. */
public final class OutboxFullException extends BadInputException {
    public OutboxFullException(String message) {
        super(message);
    }
}

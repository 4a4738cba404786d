package tms.listen;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a listener has done about one text, however often the radio transmits it.
 *
 * <pre>
 * open        -> in progress  a transmission of it has come; it is printed, the first time, and its tasks are stored
 * in progress -> taken        that is done; each transmission so far is confirmed, and each later one at once
 * in progress -> open         there was no room, or a hook that could not be stored was deferred
 * </pre>
 */
public final class IncomingText {
    /** A radio tries three times, so more than this is a flood. */
    private static final int MAX_UNCONFIRMED = 8;

    private final long messageId;

    /** While it is in progress, the way to confirm each transmission. */
    private @Nullable List<Runnable> unconfirmed;

    private boolean printed;
    private boolean taken;

    IncomingText(long messageId) {
        this.messageId = messageId;
    }

    public String messageId() {
        return HexFormat.of().toHexDigits(messageId);
    }

    boolean isOpen() {
        return !taken && unconfirmed == null;
    }

    /** Returns whether this is the first time, so that it is to be printed. */
    public boolean begin() {
        unconfirmed = new ArrayList<>(1);
        boolean first = !printed;
        printed = true;
        return first;
    }

    void confirmWhenTaken(Runnable confirm) {
        if (taken) {
            confirm.run();
        } else if (unconfirmed != null && unconfirmed.size() < MAX_UNCONFIRMED) {
            unconfirmed.add(confirm);
        }
    }

    void end(boolean wasTaken) {
        taken = wasTaken;
        if (taken) {
            requireNonNull(unconfirmed).forEach(Runnable::run);
        }
        unconfirmed = null;
    }
}

package tms.link;

import java.io.IOException;

/** A port that another process holds. */
public final class PortTakenException extends IOException {
    private final boolean byOwnTms;

    public PortTakenException(String message, boolean byOwnTms) {
        super(message);
        this.byOwnTms = byOwnTms;
    }

    /** Whether that is a tms of this user, which will share the port once it finds that its state folder is gone. */
    public boolean byOwnTms() {
        return byOwnTms;
    }
}

package tms.terminal;

import java.io.IOException;
import tms.strings.BadInputException;

/** The exit codes. */
public final class Exit {
    public static final int OK = 0;

    /** Something was not delivered, did not answer or did not decode. */
    public static final int FAILED = 1;

    /** Bad usage or input, and nothing was sent. A {@link BadInputException} leads to it. */
    public static final int USAGE = 2;

    /** A fault on this machine, to which an {@link IOException} leads, or in tms itself. */
    public static final int FAULT = 3;

    private Exit() {}

    public static int of(boolean succeeded) {
        return succeeded ? OK : FAILED;
    }
}

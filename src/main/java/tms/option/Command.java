package tms.option;

import java.io.IOException;
import tms.terminal.Exit;

/** A subcommand. Its constructor declares its options. */
public interface Command {
    /** Returns the exit code. */
    int run(Context context) throws IOException;

    /** Fills in the options that were not typed, from the environment and the configuration. */
    default void configure(Options options, Context context) throws IOException {
        options.configure(context, tolerance());
    }

    default Tolerance tolerance() {
        return Tolerance.REFUSES;
    }

    /** The exit code when the reader of standard output has gone. */
    default int whenOutputCloses() {
        return Exit.OK;
    }
}

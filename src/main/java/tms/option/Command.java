package tms.option;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import tms.terminal.Exit;

/** A subcommand. Its constructor declares its options. */
public interface Command {
    /** Returns the exit code. */
    int run(Context context) throws IOException;

    /** Fills in the options that were not typed, from the environment and the configuration. */
    default void configure(Options options, Set<String> commands, Context context) throws IOException {
        Configuration configuration = context.configuration();
        options.resolve(configuration);
        for (String warning : options.warnings()) {
            context.warn(warning);
        }
        for (String complaint : configuration.unused(commands, List.of(options))) {
            context.warn(complaint);
        }
    }

    /** The exit code when the reader of standard output has gone. */
    default int whenOutputCloses() {
        return Exit.OK;
    }
}

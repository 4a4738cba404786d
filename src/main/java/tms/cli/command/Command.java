package tms.cli.command;

import java.io.IOException;
import tms.cli.Catalog;
import tms.cli.option.Configuration;
import tms.cli.option.Context;
import tms.cli.option.Options;
import tms.text.BadInputException;

/** A subcommand. Its constructor declares its options. */
public interface Command {
    int OK = 0;
    /** Something was not delivered, did not answer or did not decode. */
    int FAILED = 1;
    /** Bad usage or input, and nothing was sent. An {@link BadInputException} leads to it. */
    int USAGE = 2;
    /** A fault on this machine. An {@link IOException} leads to it. */
    int FAULT = 3;

    /** Returns the exit code. */
    int run(Context context) throws IOException;

    /** Fills in the options that were not typed, from the environment and the configuration. */
    default void configure(Catalog self, Options options, Context context) throws IOException {
        Configuration settings = context.settings(self);
        options.resolve(settings);
        if (!settings.isEmpty()) {
            settings.unused(Catalog.names(), name -> name.equals(self.word()) ? options : null)
                    .forEach(context.terminal()::warn);
        }
    }

    /** The exit code when the reader of standard output has gone. */
    default int whenOutputCloses() {
        return OK;
    }
}

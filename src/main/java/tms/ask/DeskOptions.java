package tms.ask;

import java.io.IOException;
import tms.link.sim.SimConfig;
import tms.option.Context;
import tms.option.LinkOptions;
import tms.option.Option;
import tms.option.Options;
import tms.option.OutputOptions;
import tms.option.StateOptions;
import tms.option.StationOptions;
import tms.store.Store;

/** The options of the commands that change the alarms and transmit nothing themselves. */
final class DeskOptions {
    final LinkOptions link;
    final OutputOptions output;
    private final Options options;
    private final Option<Boolean> sim;

    DeskOptions(Options options) {
        this.options = options;
        link = new LinkOptions(options);
        sim = StateOptions.simFlag(options);
        output = new OutputOptions(options, false);
    }

    Store open(Context context) throws IOException {
        return new Store(
                link.state.folder(context), sim.get() ? SimConfig.of(link.fleet.network()) : link.linkConfig(context));
    }

    Store openToChange(Context context) throws IOException {
        StationOptions.refuseDryRun(options);
        return open(context);
    }
}

package tms.cli.command;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import tms.cli.option.Context;
import tms.cli.option.FleetOptions;
import tms.cli.option.Options;
import tms.cli.option.OutputOptions;
import tms.cli.option.StateOptions;
import tms.cli.output.Exit;
import tms.cli.output.LastHeardResult;
import tms.cli.output.Printer;
import tms.message.Contacts;
import tms.message.Targets;
import tms.protocol.Target;
import tms.station.LastHeardStore;

/** {@code tms heard}. */
public final class HeardCommand implements Command {
    private final List<String> words;
    private final FleetOptions fleet;
    private final StateOptions state;
    private final OutputOptions output;

    public HeardCommand(Options options) {
        options.synopsis("[OPTIONS] [TARGETS...]")
                .describe("Whatever a radio sent counts, while any tms was running. It transmits nothing.")
                .examples("tms heard", "tms heard --json 100-120");
        words = options.words("TARGETS", List.of());
        fleet = new FleetOptions(options);
        state = new StateOptions(options);
        output = new OutputOptions(options, false);
    }

    @Override
    public int run(Context context) throws IOException {
        Printer printer = output.printer(context);
        Contacts contacts = fleet.contacts(context);
        Set<Target> wanted = Targets.senders(Targets.parse(words, contacts), fleet.network());
        for (LastHeardStore.LastHeard heard :
                LastHeardStore.list(state.folder(context), fleet.network(), context::warn)) {
            if (wanted.isEmpty() || wanted.contains(heard.radio())) {
                printer.buffer(new LastHeardResult(heard, contacts.name(heard.radio())));
            }
        }
        return Exit.OK;
    }
}

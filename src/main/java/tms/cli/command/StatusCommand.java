package tms.cli.command;

import java.io.IOException;
import tms.cli.option.Context;
import tms.cli.option.LinkOptions;
import tms.cli.option.OutputOptions;
import tms.cli.option.StateOptions;
import tms.feature.status.Status;
import tms.feature.status.StatusReader;
import tms.feature.store.Database;
import tms.input.Option;
import tms.input.Options;
import tms.link.LinkConfig;
import tms.link.sim.SimConfig;
import tms.message.Contacts;
import tms.output.Exit;
import tms.output.Printer;
import tms.output.status.StatusResult;
import tms.strings.BadInputException;
import tms.system.MachineClock;

/** {@code tms status}. */
public final class StatusCommand implements Command {
    private final Option<Boolean> sim;
    private final LinkOptions link;
    private final OutputOptions output;

    public StatusCommand(Options options) {
        options.synopsis("[OPTIONS]")
                .describe("It exits 0 when all is well, and 1 when there is a problem. It transmits nothing.")
                .usual("--sim", "--state", "--json")
                .examples("tms status", "tms status --json");
        link = new LinkOptions(options);
        sim = StateOptions.simFlag(options);
        output = new OutputOptions(options, false);
    }

    @Override
    public int run(Context context) throws IOException {
        Printer printer = output.printer(context);
        Contacts contacts = Contacts.NONE;
        String contactsFault = "";
        try {
            contacts = link.fleet.contacts(context);
        } catch (IOException | BadInputException e) {
            contactsFault = "the contacts file is broken (" + e.getMessage() + ")";
        }
        LinkConfig config = sim.get() ? SimConfig.of(link.fleet.network()) : link.linkConfig(context);
        var reader = new StatusReader(new Database(link.state.folder(context), MachineClock.system()));
        Status status = reader.ofFolder(config, context.serviceFolder(), contactsFault);
        printer.print(new StatusResult(status, contacts, sim.get()));
        return Exit.of(status.isHealthy());
    }
}

package tms.health;

import java.io.IOException;
import tms.link.LinkConfig;
import tms.link.sim.SimConfig;
import tms.message.Contacts;
import tms.option.Command;
import tms.option.Context;
import tms.option.LinkOptions;
import tms.option.Option;
import tms.option.Options;
import tms.option.OutputOptions;
import tms.option.StateOptions;
import tms.option.Tolerance;
import tms.store.Store;
import tms.strings.BadInputException;
import tms.system.Trouble;
import tms.terminal.Exit;
import tms.terminal.Printer;

/** {@code tms status}. */
public final class StatusCommand implements Command {
    private final Options options;
    private final Option<Boolean> sim;
    private final LinkOptions link;
    private final OutputOptions output;

    public StatusCommand(Options options) {
        this.options = options;
        options.synopsis("[OPTIONS]")
                .describe("It exits 0 when all is well, and 1 when there is a problem. It transmits nothing.")
                .usual("--sim", "--state", "--json")
                .examples("tms status", "tms status --json");
        link = new LinkOptions(options);
        sim = StateOptions.simFlag(options);
        output = new OutputOptions(options, false);
    }

    @Override
    public Tolerance tolerance() {
        return Tolerance.REPORTS;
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
        var store = new Store(link.state.folder(context), null);
        var reader = new StatusReader(store);
        for (String mistake : options.configuration().mistakes()) {
            reader.add(Trouble.CONFIGURATION, mistake, Trouble.CONFIGURATION.fix());
        }
        Status status;
        try (store) {
            status = reader.ofFolder(config, context.serviceFolder(), contactsFault);
        }
        printer.print(new StatusResult(status, contacts, sim.get()));
        return Exit.of(status.isHealthy());
    }
}

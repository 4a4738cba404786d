package tms.health;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import tms.link.LinkConfig;
import tms.link.sim.SimConfig;
import tms.message.LiveContacts;
import tms.option.Command;
import tms.option.Context;
import tms.option.LinkOptions;
import tms.option.Option;
import tms.option.Options;
import tms.option.OutputOptions;
import tms.option.StateOptions;
import tms.option.Tolerance;
import tms.sharing.Presence;
import tms.store.Store;
import tms.store.StoreWatch;
import tms.system.MachineClock;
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
        LinkConfig config = sim.get() ? SimConfig.of(link.fleet.network()) : link.linkConfig(context);
        LiveContacts contacts = link.fleet.liveContacts(context);
        List<Presence.Fault> known = new ArrayList<>();
        options.configuration()
                .mistakes()
                .forEach(mistake -> known.add(new Presence.Fault(Trouble.CONFIGURATION, mistake)));
        Optional.ofNullable(contacts.fault())
                .ifPresent(fault -> known.add(new Presence.Fault(Trouble.CONTACTS, fault)));
        Status status;
        try (var store = new Store(link.state.folder(context), null, MachineClock.system(), StoreWatch.PATIENCE)) {
            status = new StatusReader(store).ofFolder(config, context.serviceFolder(), known);
        }
        printer.print(new StatusResult(status, contacts.get(), sim.get()));
        return Exit.of(status.isHealthy());
    }
}

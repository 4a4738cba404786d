package tms.rehearsal;

import java.io.IOException;
import java.util.List;
import tms.link.sim.SimConfig;
import tms.link.sim.SimulatedAir;
import tms.message.Contacts;
import tms.message.Targets;
import tms.option.Command;
import tms.option.Context;
import tms.option.FleetOptions;
import tms.option.Options;
import tms.option.OutputOptions;
import tms.option.StateOptions;
import tms.protocol.Target;
import tms.sharing.SharedLink;
import tms.strings.BadInputException;
import tms.system.StateFolder;
import tms.terminal.Exit;
import tms.terminal.Printer;

/** {@code tms sim}, with {@code say} and {@code show}. */
public final class SimCommand implements Command {
    private final List<String> words;
    private final FleetOptions fleet;
    private final StateOptions state;
    private final OutputOptions output;

    public SimCommand(Options options) {
        options.synopsis("say RADIO TEXT...", "show [TARGETS...]")
                .describe(
                        "'say' has a simulated radio send a text to a running 'tms listen --sim'. 'show' lists what the simulated radios have shown.")
                .usual("--contacts", "--json")
                .examples("tms sim say 101 OK", "tms sim show 101");
        words = options.words("ACTION", List.of("say", "show"));
        fleet = new FleetOptions(options);
        state = new StateOptions(options);
        output = new OutputOptions(options, false);
    }

    @Override
    public int run(Context context) throws IOException {
        String action = words.isEmpty() ? "" : words.get(0);
        if (!action.equals("say") && !action.equals("show")) {
            throw new BadInputException("name 'say' or 'show', as in: tms sim say 101 OK");
        }
        Contacts contacts = fleet.contacts(context);
        StateFolder folder = state.named(context);
        List<String> rest = words.subList(1, words.size());
        if (action.equals("show")) {
            show(new SimulatedAir(folder), Targets.parse(rest, contacts), contacts, context);
        } else if (new SharedLink(folder, SimConfig.of(fleet.network()), context.dispatchers()).hasOwner()) {
            SimulationConsole.say(new SimulatedAir(folder), rest, contacts);
        } else {
            throw new IOException("nothing listens to the simulated radios; start 'tms listen --sim' first");
        }
        return Exit.OK;
    }

    private void show(SimulatedAir air, List<Target> wanted, Contacts contacts, Context context) throws IOException {
        Printer printer = output.printer(context);
        for (SimulatedAir.Entry entry : air.read(SimulatedAir.Kind.SHOWS)) {
            if (wanted.isEmpty() || wanted.contains(entry.radio())) {
                printer.list(new ScreenResult(entry, contacts));
            }
        }
        printer.endList("No simulated radio has shown a text.");
    }
}

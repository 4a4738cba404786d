package tms.locate;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import tms.message.Contacts;
import tms.message.Targets;
import tms.option.Command;
import tms.option.Context;
import tms.option.FleetOptions;
import tms.option.Option;
import tms.option.Options;
import tms.option.OutputOptions;
import tms.option.StateOptions;
import tms.protocol.Target;
import tms.station.cache.LastHeardStore;
import tms.station.cache.PositionStore;
import tms.system.StateFolder;
import tms.terminal.Exit;
import tms.terminal.Printer;

/** {@code tms heard}. */
public final class HeardCommand implements Command {
    private final List<String> words;
    private final FleetOptions fleet;
    private final StateOptions state;
    private final Option<Boolean> geoJson;
    private final OutputOptions output;

    public HeardCommand(Options options) {
        options.synopsis("[OPTIONS] [TARGETS...]")
                .describe(
                        "Whatever a radio sent counts, while any tms was running. Positions are those that 'tms listen --positions' has kept. It transmits nothing.")
                .usual("--contacts", "--geojson", "--sim", "--json")
                .examples("tms heard", "tms heard --json 100-120", "tms heard --geojson > fleet.geojson");
        words = options.words("TARGETS", List.of());
        fleet = new FleetOptions(options);
        state = new StateOptions(options);
        StateOptions.simFlag(options);
        geoJson = options.section("Output").flag("--geojson", "Print the positions as GeoJSON, for a map.");
        output = new OutputOptions(options, false);
    }

    @Override
    public int run(Context context) throws IOException {
        if (geoJson.get()) {
            output.refuseJson("--geojson");
            new GeoJson(radios(context)).print(context.terminal());
        } else {
            Printer printer = output.printer(context);
            radios(context).forEach(printer::list);
            printer.endList("No radio has been heard.");
        }
        return Exit.OK;
    }

    private List<LastHeardResult> radios(Context context) throws IOException {
        Contacts contacts = fleet.contacts(context);
        Set<Target> wanted = Targets.senders(Targets.parse(words, contacts), fleet.network());
        StateFolder folder = state.folder(context);
        var positions = new PositionStore(folder, fleet.network());
        Instant now = Instant.now();
        List<LastHeardResult> radios = new ArrayList<>();
        for (LastHeardStore.LastHeard heard : LastHeardStore.list(folder, fleet.network(), context::warn)) {
            Target radio = heard.radio();
            if (wanted.isEmpty() || wanted.contains(radio)) {
                radios.add(new LastHeardResult(heard, positions.get(radio), contacts.name(radio), now));
            }
        }
        return radios;
    }
}

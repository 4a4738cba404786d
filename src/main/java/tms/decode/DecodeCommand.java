package tms.decode;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tms.decode.dissector.DecodeSettings;
import tms.decode.dissector.Layer;
import tms.decode.event.Event;
import tms.message.Contacts;
import tms.message.Targets;
import tms.option.Command;
import tms.option.Context;
import tms.option.FleetOptions;
import tms.option.Option;
import tms.option.Options;
import tms.option.OutputOptions;
import tms.option.Values;
import tms.protocol.Fields;
import tms.protocol.Target;
import tms.terminal.BatchPrinter;
import tms.terminal.Printer;

/** {@code tms decode}. */
public final class DecodeCommand implements Command {

    private final List<String> words;
    private final Option<Layer> layer;
    private final Option<String> from;
    private final Option<String> to;
    private final Option<Boolean> explain;
    private final FleetOptions fleet;
    private final OutputOptions output;

    public DecodeCommand(Options options) {
        options.synopsis("[OPTIONS] [PASTE|FILE|FOLDER|-]...")
                .describe(
                        "It reads pcap and pcapng, hex, base64, dumps, source literals, logs and raw bytes, and finds the layer by itself."
                                + " With no argument it reads standard input. For a single pasted argument it labels each field.")
                .usual("--explain", "--as", "--from", "--to", "--contacts", "--json")
                .examples(
                        "tms decode 000ce00088040d000a0048006900",
                        "tms decode --json hotspot.log",
                        "tcpdump -U -w - udp | tms decode");
        words = options.words("FILE", List.of());
        options.section("Input");
        layer = options.value(
                "--as",
                "LAYER",
                Values.oneOf(Layer.values()),
                null,
                "Read every frame as pdu, tms, dmr-standard, ars, udp, ip, blocks, bursts, dmrd, tmp, lrrp, nmea or hytera.");
        from = options.value("--from", "TARGETS", Values.text(), null, "Print only what these have sent.");
        to = options.value("--to", "TARGETS", Values.text(), null, "Print only what was sent to these.");
        fleet = new FleetOptions(options);
        explain = options.section("Output").flag("--explain", "Show every frame and field, with its checks.");
        output = new OutputOptions(options, true);
    }

    @Override
    public int run(Context context) throws IOException {
        Printer printer = output.printer(context);
        Contacts contacts = fleet.contacts(context);
        Set<Target> senders = senders(contacts);
        Set<Target> receivers = receivers(contacts);
        Predicate<Event> wanted = event -> matches(senders, event.path().from())
                && matches(receivers, event.path().to());
        List<DecodeInputs.Input> inputs =
                DecodeInputs.of(words, text -> Decoder.holdsData(text, settings(Fields.NONE)));
        boolean isOnePaste = words.size() == 1 && inputs.get(0).isPaste();
        boolean labelled = explain.get() || (printer.form() == Printer.Form.PLAIN && isOnePaste);
        try (var batches = new BatchPrinter(printer, context.terminal())) {
            Fields labels = (name, bytes, meaning) -> batches.add(new FieldResult(name, bytes, meaning), bytes.length);
            var run = new DecodeRun(settings(labelled ? labels : Fields.NONE), wanted, contacts, batches, context);
            inputs.forEach(run::read);
            return run.exitCode();
        }
    }

    private DecodeSettings settings(Fields fields) {
        return new DecodeSettings(fleet.network(), layer.given(), fields);
    }

    /** Null stands for anyone. */
    private @Nullable Set<Target> senders(Contacts contacts) {
        if (from.given() == null) {
            return null;
        }
        return Targets.senders(Targets.parse(from.get(), contacts), fleet.network());
    }

    private @Nullable Set<Target> receivers(Contacts contacts) {
        if (to.given() == null) {
            return null;
        }
        return Targets.resolve(Targets.parse(to.get(), contacts), fleet.network());
    }

    private static boolean matches(@Nullable Set<Target> wanted, @Nullable Target party) {
        return wanted == null || (party != null && Targets.includes(wanted, party));
    }
}

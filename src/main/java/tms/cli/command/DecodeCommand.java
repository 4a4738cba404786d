package tms.cli.command;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.cli.option.Context;
import tms.cli.option.FleetOptions;
import tms.cli.option.OutputOptions;
import tms.feature.decode.Decoder;
import tms.feature.decode.event.Event;
import tms.feature.decode.event.InputStatistics;
import tms.feature.decode.layer.DecodeSettings;
import tms.feature.decode.layer.Layer;
import tms.input.Option;
import tms.input.Options;
import tms.input.Values;
import tms.message.Contacts;
import tms.message.Targets;
import tms.output.BatchPrinter;
import tms.output.Exit;
import tms.output.Printer;
import tms.output.incoming.EventResult;
import tms.output.incoming.FieldResult;
import tms.output.incoming.TmpEvents;
import tms.protocol.Fields;
import tms.protocol.Target;
import tms.strings.LiveInput;
import tms.strings.SafeText;
import tms.strings.TextFile;
import tms.strings.Wording;

/** {@code tms decode}. */
public final class DecodeCommand implements Command {
    private static final String ADVICE =
            ".\nIf it is radio data, --as LAYER says how to read it, and --explain shows each piece.";

    private final List<String> words;
    private final Option<Layer> layer;
    private final Option<String> from;
    private final Option<String> to;
    private final Option<Boolean> explain;
    private final FleetOptions fleet;
    private final OutputOptions output;
    private long events;
    private boolean hasAdvised;
    private int code = Exit.OK;

    public DecodeCommand(Options options) {
        options.synopsis("[OPTIONS] [HEX|FILE|-]...")
                .describe(
                        "It reads pcap and pcapng, hex in any form, dumps, source literals, logs and raw bytes, and finds the layer by itself."
                                + " With no argument it reads standard input. For a single hex argument it labels each field.")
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
                "Read every frame as tms, dmr-standard, ars, ip, blocks, bursts, dmrd, tmp, lrrp, nmea or hytera.");
        from = options.value("--from", "TARGETS", Values.text(), null, "Print only what these have sent.");
        to = options.value("--to", "TARGETS", Values.text(), null, "Print only what was sent to these.");
        fleet = new FleetOptions(options);
        explain = options.section("Output").flag("--explain", "Show every frame and field, with its checks.");
        output = new OutputOptions(options, true);
    }

    @Override
    public int run(Context context) throws IOException {
        Printer printer = output.printer(context);
        try (var batches = new BatchPrinter(printer, context.terminal())) {
            decodeAll(context, printer.form(), batches);
        }
        return code;
    }

    private void decodeAll(Context context, Printer.Form form, BatchPrinter printer) throws IOException {
        Contacts contacts = fleet.contacts(context);
        boolean labelled = explain.get() || (form == Printer.Form.PLAIN && words.size() == 1 && isHex(words.get(0)));
        Fields fields = Fields.NONE;
        if (labelled) {
            fields = (name, bytes, meaning) -> printer.add(new FieldResult(name, bytes, meaning), bytes.length);
        }
        var settings = new DecodeSettings(fleet.network(), layer.given(), new TmpEvents(), fields);
        Set<Target> senders = senders(contacts);
        Set<Target> receivers = receivers(contacts);
        Consumer<Event> sink = event -> {
            events++;
            if (matches(senders, event.path().from())
                    && matches(receivers, event.path().to())) {
                if (event.body() instanceof Event.Failure) {
                    code = Math.max(code, Exit.FAILED);
                }
                printer.add(new EventResult(event, contacts, 0), event.bytes().length);
            }
        };
        List<String> inputs = words.isEmpty() ? List.of("-") : words;
        for (int at = 0; at < inputs.size(); at++) {
            String input = inputs.get(at);
            String name = input.equals("-") ? "standard input" : SafeText.quote(input);
            var hex = new StringBuilder(); // arguments in a row are lines of one text, since a frame may span them
            for (; at < inputs.size() && isHex(inputs.get(at)); at++) {
                hex.append(inputs.get(at)).append('\n');
            }
            if (!hex.isEmpty()) {
                at--;
            }
            long before = events;
            try {
                InputStatistics statistics;
                if (hex.isEmpty()) {
                    try (InputStream in = input.equals("-") ? context.in() : TextFile.open(Path.of(input))) {
                        statistics = Decoder.decode(new LiveInput(in, printer::flush), settings, sink);
                    }
                } else {
                    statistics = Decoder.decodeArguments(hex.toString(), settings, sink);
                }
                printer.flush();
                conclude(context, name, statistics, events > before);
            } catch (IOException e) {
                printer.flush();
                context.terminal().error(String.valueOf(e.getMessage()));
                code = Exit.FAULT;
            }
        }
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

    private void conclude(Context context, String name, InputStatistics statistics, boolean found) {
        if (!found) {
            String content = statistics.toString().isEmpty() ? "" : ", which has " + statistics;
            context.terminal().error("nothing to decode in " + name + content + (hasAdvised ? "" : ADVICE));
            hasAdvised = true;
            code = Math.max(code, Exit.FAILED);
        } else if (statistics.unverifiedTexts() > 0) {
            context.warn("passed over " + Wording.count(statistics.unverifiedTexts(), "possible DMR Standard text")
                    + " among other words, with no size or checksum; --as dmr-standard reads such");
        }
    }

    /** An argument is data unless it is a file, or looks more like a file's name than like a paste. */
    private static boolean isHex(String word) {
        if (word.equals("-") || new File(word).exists()) {
            return false;
        }
        return word.startsWith("$G")
                || word.contains("\\x")
                || word.contains("\n")
                || word.matches("(?=[^./\\\\]*+$)(\\W*+[a-fA-F]{0,4}\\d|[\\[{]).*|\\p{XDigit}++");
    }
}

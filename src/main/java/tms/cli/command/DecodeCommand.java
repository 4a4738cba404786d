package tms.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.capture.Decoder;
import tms.capture.layer.DecodeSettings;
import tms.capture.layer.Event;
import tms.capture.layer.InputStatistics;
import tms.capture.layer.Layer;
import tms.cli.option.Context;
import tms.cli.option.FleetOptions;
import tms.cli.option.Option;
import tms.cli.option.Options;
import tms.cli.option.OutputOptions;
import tms.cli.option.Values;
import tms.cli.output.EventResult;
import tms.cli.output.Exit;
import tms.cli.output.FieldResult;
import tms.cli.output.Printer;
import tms.cli.output.TmpEvents;
import tms.message.Contacts;
import tms.message.Targets;
import tms.protocol.Fields;
import tms.protocol.Target;
import tms.strings.SafeText;
import tms.strings.TextFile;
import tms.strings.Wording;

/** {@code tms decode}. */
public final class DecodeCommand implements Command {
    private final List<String> words;
    private final Option<Layer> layer;
    private final Option<String> from;
    private final Option<String> to;
    private final Option<Boolean> explain;
    private final FleetOptions fleet;
    private final OutputOptions output;
    private long events;
    private int code = Exit.OK;

    public DecodeCommand(Options options) {
        options.synopsis("[OPTIONS] [HEX|FILE|-]...")
                .describe(
                        "It reads pcap and pcapng, hex in any form, dumps, source literals, logs and raw bytes, and finds the layer by itself."
                                + " With no argument it reads standard input. For a single hex argument it labels each field.")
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
                "Read every frame as tms, dmr-standard, ars, ip, blocks, bursts, dmrd or tmp.");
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
        boolean labelled =
                explain.get() || (printer.form() == Printer.Form.PLAIN && words.size() == 1 && isHex(words.get(0)));
        Fields fields = Fields.NONE;
        if (labelled) {
            fields = (name, bytes, meaning) -> printer.buffer(new FieldResult(name, bytes, meaning));
        }
        var settings = new DecodeSettings(fleet.network(), layer.given(), new TmpEvents(), fields);
        Set<Target> senders;
        if (from.given() == null) {
            senders = null;
        } else {
            senders = Targets.senders(Targets.parse(from.get(), contacts), fleet.network());
        }
        Set<Target> receivers;
        if (to.given() == null) {
            receivers = null;
        } else {
            receivers = Targets.resolve(Targets.parse(to.get(), contacts), fleet.network());
        }
        Consumer<Event> sink = event -> {
            events++;
            if (matches(senders, event.path().from())
                    && matches(receivers, event.path().to())) {
                if (event.body() instanceof Event.Failure) {
                    code = Math.max(code, Exit.FAILED);
                }
                printer.buffer(new EventResult(event, contacts, 0));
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
            try (InputStream in = open(input, hex.toString(), context)) {
                conclude(context, name, Decoder.decode(context.live(in), settings, sink), events > before);
            } catch (IOException e) {
                context.terminal().error(String.valueOf(e.getMessage()));
                code = Exit.FAULT;
            }
        }
        return code;
    }

    private static InputStream open(String input, String hex, Context context) throws IOException {
        if (!hex.isEmpty()) {
            return new ByteArrayInputStream(hex.getBytes(UTF_8));
        }
        return input.equals("-") ? context.in() : TextFile.open(Path.of(input));
    }

    private static boolean matches(@Nullable Set<Target> wanted, @Nullable Target party) {
        return wanted == null || (party != null && Targets.includes(wanted, party));
    }

    private void conclude(Context context, String name, InputStatistics statistics, boolean found) {
        context.terminal().flush();
        if (!found) {
            context.terminal()
                    .error("nothing to decode in " + name
                            + (statistics.toString().isEmpty() ? "" : ", which has " + statistics) + ";\n"
                            + Decoder.TRIED);
            code = Math.max(code, Exit.FAILED);
        }
        if (statistics.unverifiedTexts() > 0) {
            context.warn("passed over " + Wording.count(statistics.unverifiedTexts(), "possible DMR Standard text")
                    + " among other words, with no size or checksum;" + " --as dmr-standard reads such");
        }
    }

    /** An argument is data unless it is a file, or looks more like a file's name than like a paste. */
    private static boolean isHex(String word) {
        if (word.equals("-") || new File(word).exists()) {
            return false;
        }
        return word.contains("\\x")
                || word.contains("\n")
                || word.matches("(?=[^./\\\\]*+$)(\\W*+[a-fA-F]{0,4}\\d|[\\[{]).*|\\p{XDigit}++");
    }
}

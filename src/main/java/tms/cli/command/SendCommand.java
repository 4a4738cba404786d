package tms.cli.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import tms.cli.option.Context;
import tms.cli.option.MessageOptions;
import tms.cli.option.Option;
import tms.cli.option.Options;
import tms.cli.option.OutputOptions;
import tms.cli.option.RetryOptions;
import tms.cli.option.StationOptions;
import tms.cli.option.Values;
import tms.cli.output.Printer;
import tms.cli.output.Report;
import tms.cli.output.Terminal;
import tms.delivery.Batch;
import tms.delivery.Delivery;
import tms.delivery.LineFeed;
import tms.delivery.Outgoing;
import tms.link.Endpoint;
import tms.message.Composer;
import tms.message.Contacts;
import tms.message.Draft;
import tms.message.Format;
import tms.message.MessageFile;
import tms.message.Targets;
import tms.protocol.Pdu;
import tms.protocol.Port;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.station.Policy;
import tms.station.Request;
import tms.text.BadInputException;
import tms.text.TextFile;
import tms.text.Words;

/** {@code tms send}. */
public final class SendCommand implements Command {
    private final List<String> words;
    private final Option<String> file;
    private final Option<Boolean> lines;
    private final MessageOptions message;
    private final RetryOptions retry;
    private final StationOptions station;
    private final OutputOptions output;
    /** The targets that have had {@code --seq}. A second text with the same number would be hidden. */
    private final Set<Integer> numbered = new HashSet<>();

    public SendCommand(Options options) {
        options.synopsis("[OPTIONS] TARGETS [TEXT...]", "[OPTIONS] --file FILE [TEXT...]", "[OPTIONS] --lines TARGETS")
                .describe(
                        "TARGETS are 1234, tg:9, pc:1234, bt:1234, an IP address, a range such as 100-120 or a contact's name,"
                                + " between commas. With no TEXT, or -, the text is standard input.")
                .examples(
                        "tms send 1234 \"Gate 4 open\"",
                        "tms send 100-120,tg:9 \"Muster at 6\"",
                        "tms send --json --file shift.csv > run.jsonl",
                        "tms send --file run.jsonl   # again, for those that did not get it");
        words = options.words("TARGETS", List.of());
        options.section("Input");
        file = options.value("--file", "FILE", Values.text(), null, "A list of targets, CSV, TSV or JSON Lines.");
        lines = options.flag("--lines", "Send each line of standard input as it comes.");
        message = new MessageOptions(options, 31, "the next");
        retry = new RetryOptions(options);
        station = new StationOptions(options);
        output = new OutputOptions(options, true);
    }

    @Override
    public int run(Context context) throws IOException {
        Printer printer = output.printer(context);
        Contacts contacts = station.link.fleet.contacts(context);
        var report = new Report(context.terminal(), printer, contacts);
        Composer composer = message.limits.composer(context.terminal());
        String path = file.given();
        if (path == null && words.isEmpty()) {
            throw new BadInputException("name a target, as in: tms send 1234 \"Gate 4 open\"");
        } else if (lines.get() && (path != null || words.size() > 1)) {
            throw new BadInputException("--lines takes its texts from standard input; give it only the targets");
        }
        List<Outgoing> messages = new ArrayList<>();
        if (path != null) {
            read(context, path, contacts, (target, draft) -> add(messages, composer, target, draft));
        } else if (lines.get()) {
            return stream(context, Targets.parse(words.get(0), contacts), composer, report);
        } else {
            List<Target> targets = Targets.parse(words.get(0), contacts);
            messages.addAll(compose(composer, targets, context.text(words.subList(1, words.size()))));
        }
        var batch = new Batch(messages, report);
        return retry.dryRun.get() ? batch.rehearse(context.terminal()) : batch.send(context, station, path != null);
    }

    private void read(Context context, String path, Contacts contacts, BiConsumer<Target, Draft> sink)
            throws IOException {
        Terminal terminal = context.terminal();
        Draft defaults = message.draft(words.isEmpty() ? "" : context.text(words));
        String name = path.equals("-") ? "standard input" : path;
        String text = path.equals("-")
                ? TextFile.read(context.in(), name, terminal::warn)
                : TextFile.read(Path.of(path), terminal::warn);
        MessageFile.Count count = new MessageFile(defaults, contacts, sink).read(name, text);
        if (count.done() > 0) {
            terminal.note("Skipping " + Words.count(count.done(), "message") + " already delivered or sent.");
        }
        if (count.repeated() > 0) {
            terminal.note("Skipping " + Words.count(count.repeated(), "target") + " listed before.");
        }
    }

    private int stream(Context context, List<Target> targets, Composer composer, Report report) throws IOException {
        // A trial text brings out faults of the targets and options before the first line does.
        List<Endpoint> endpoints = compose(composer, targets, "?").stream()
                .map(trial -> trial.request().to())
                .toList();
        numbered.clear();
        var feed = new LineFeed(context, line -> compose(composer, targets, line), report);
        return retry.dryRun.get()
                ? feed.rehearse()
                : report.finish(true, Delivery.run(context, station, endpoints, feed));
    }

    private List<Outgoing> compose(Composer composer, List<Target> targets, String text) {
        List<Outgoing> messages = new ArrayList<>();
        Set<Integer> addresses = new HashSet<>(); // 1234 and 12.0.4.210 are one radio
        for (Target target : targets) {
            if (addresses.add(Targets.address(station.routing().network(), target))) {
                add(messages, composer, target, message.draft(text));
            }
        }
        return messages;
    }

    private void add(List<Outgoing> messages, Composer composer, Target target, Draft draft) {
        Port service = draft.format() == Format.MOTOROLA ? Port.TMS : Port.DMR_STANDARD;
        Endpoint to = station.endpoint(target, retry.port(service), station.link.localPort(service), draft.service());
        Policy policy = retry.policy(station, lines.get());
        for (Pdu pdu : composer.compose(to.target(), draft)) {
            Integer seq = draft.seq();
            var numbering = seq == null ? Request.Numbering.NEXT : Request.Numbering.RESUMED;
            if (message.seq.given() != null && numbered.add(to.address())) {
                seq = message.seq.given();
                numbering = Request.Numbering.FIXED;
            }
            Pdu ready = pdu instanceof Text text && seq != null ? text.withSeq(seq) : pdu;
            messages.add(new Outgoing(target, new Request(to, ready, numbering, policy)));
            Targets.checkCount(messages.size());
        }
    }

    @Override
    public int whenOutputCloses() {
        return retry.dryRun.get() ? OK : FAILED;
    }
}

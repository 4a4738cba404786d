package tms.outbox;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.history.HistoryOptions;
import tms.message.Contacts;
import tms.message.Targets;
import tms.option.Command;
import tms.option.Context;
import tms.option.Option;
import tms.option.Options;
import tms.option.OutputOptions;
import tms.option.StationOptions;
import tms.option.Times;
import tms.option.Values;
import tms.sharing.DeliverySettings;
import tms.sharing.SharedLink;
import tms.station.SendPolicy;
import tms.store.Backup;
import tms.store.Store;
import tms.strings.BadInputException;
import tms.strings.SafeText;
import tms.system.StateFolder;
import tms.terminal.Exit;
import tms.terminal.JsonLine;
import tms.terminal.Palette;
import tms.terminal.Printer;
import tms.terminal.Result;

/** {@code tms outbox}, with {@code run}, {@code cancel}, {@code backup} and {@code restore}. */
public final class OutboxCommand implements Command {
    private final List<String> words;
    private final Option<Boolean> all;
    private final Option<String> to;
    private final Option<Duration> limit;
    private final Option<Duration> timeout;
    private final StationOptions station;
    private final OutputOptions output;
    private final HistoryOptions history;

    public OutboxCommand(Options options) {
        options.synopsis(
                        "[--all] [OPTIONS]",
                        "run [--for DURATION] [OPTIONS]",
                        "cancel ID... | --to TARGETS",
                        "backup FILE | restore FILE")
                .describe(
                        "'send --queue' fills the outbox, and any running 'listen' delivers it. 'run' delivers without listening, ends"
                                + " when nothing waits, and exits 1 if a text still waits or has failed.")
                .usual("--all", "--to", "--for", "--sim", "--json")
                .examples(
                        "tms outbox",
                        "tms outbox run --for 10m",
                        "tms outbox cancel 17",
                        "tms outbox cancel --to 100-120",
                        "tms outbox backup tms.db");
        words = options.words("ACTION", List.of("run", "cancel", "backup", "restore"));
        options.section("Outbox");
        all = options.flag("--all", "Also list those finished in the last 30 days.");
        to = options.value("--to", "TARGETS", Values.text(), null, "Cancel all that waits for these.");
        limit = options.value("--for", "DURATION", Times.seconds(), null, "End the run after this time: 90s, 30m, 8h.");
        timeout = options.section("Delivery")
                .value("--timeout", "SECONDS", Times.seconds(), null, "The wait after each try (about 19).");
        station = new StationOptions(options);
        output = new OutputOptions(options, false);
        history = new HistoryOptions(options, station.link.state);
    }

    @Override
    public int run(Context context) throws IOException {
        Printer printer = output.printer(context);
        String action = words.isEmpty() ? "" : words.get(0);
        if (action.equals("backup") || action.equals("restore")) {
            printer.print(copy(action, context));
            return Exit.OK;
        }
        Contacts contacts = station.link.fleet.contacts(context);

        if (action.equals("run") && words.size() == 1) {
            return deliver(context, printer, contacts);
        }
        if (!action.isEmpty() && !action.equals("cancel")) {
            throw new BadInputException(SafeText.quote(String.join(" ", words))
                    + " is not 'run', 'cancel', 'backup' or 'restore'; see 'tms outbox --help'");
        }
        Option.refuse("is for 'outbox run'", limit);
        StateFolder folder = station.link.state.folder(context);
        Consumer<QueuedText> print = text -> printer.list(QueuedResult.of(text, contacts));
        try (var store = new Store(folder, null)) {
            var outbox = new Outbox(store);
            if (action.isEmpty()) {
                Option.refuse("is for 'outbox cancel'", to);
                outbox.list(all.get(), print);
                printer.endList(
                        all.get() ? "The outbox is empty." : "Nothing waits. --all shows the finished texts too.");
                new OutboxAdvice(folder, context.serviceFolder()).warn(outbox.backlogs(), context);
                return Exit.OK;
            }
            station.refuseDryRun();
            List<QueuedText> texts = outbox.cancel(ids(outbox, contacts));
            texts.forEach(print);
            printer.endList("Nothing waits for those targets.");
            return texts.stream().allMatch(QueuedText::isCancelled) ? Exit.OK : Exit.FAILED;
        }
    }

    private Copied copy(String action, Context context) throws IOException {
        Option.refuse("means nothing to 'outbox " + action + "'", all, to, limit);
        if (words.size() != 2 || words.get(1).equals("-")) {
            throw new BadInputException("name one file, as in: tms outbox " + action + " tms.db");
        }
        StateFolder folder = station.link.state.folder(context);
        Path file = Path.of(words.get(1));
        if (action.equals("backup")) {
            Backup.write(folder, file);
            return new Copied(folder.resolve(Store.FILE), file, null);
        }
        station.refuseDryRun();
        return new Copied(file, folder.resolve(Store.FILE), Backup.restore(folder, file));
    }

    /** The result of a backup, or of a restore, which keeps the store that it replaces. */
    private record Copied(Path from, Path to, @Nullable Path replaced) implements Result {
        @Override
        public void write(JsonLine row) {
            row.put("source", from.toString())
                    .put("file", to.toString())
                    .put("replaced", replaced == null ? null : replaced.toString());
        }

        @Override
        public String plain(Palette palette) {
            return SafeText.line("Copied " + from + " to " + to + "."
                    + (replaced == null ? "" : " What it held is kept in " + replaced + "."));
        }
    }

    private int deliver(Context context, Printer printer, Contacts contacts) throws IOException {
        Option.refuse("means nothing to 'outbox run'", all, to);
        SharedLink link = station.storingLink(station.linkConfig(context, contacts), context);
        SendPolicy policy = station.policy(timeout.given(), 0, true);
        var settings = new DeliverySettings(DeliverySettings.Work.TEXTS, policy, history.retention(context));
        var run = new OutboxRun(link, settings, context, text -> printer.report(QueuedResult.of(text, contacts)));
        boolean complete = run.run(limit.given());
        printer.finish();
        return complete ? Exit.OK : Exit.FAILED;
    }

    private List<Long> ids(Outbox outbox, Contacts contacts) throws IOException {
        if (words.size() == 1 && to.given() == null) {
            throw new BadInputException(
                    "name what to cancel, as in: tms outbox cancel ID, or: tms outbox cancel --to RADIO");
        }
        Set<Long> ids = new LinkedHashSet<>();
        for (String word : words.subList(1, words.size())) {
            if (!word.matches("#?\\d{1,18}")) {
                throw new BadInputException(SafeText.quote(word) + " is not the ID of a text; for a target write --to "
                        + SafeText.line(word));
            }
            ids.add(Long.parseLong(word.replace("#", "")));
        }
        if (to.given() != null) {
            ids.addAll(outbox.waitingFor(
                    Targets.resolve(Targets.parse(to.get(), contacts), station.link.fleet.network())));
        }
        return List.copyOf(ids);
    }
}

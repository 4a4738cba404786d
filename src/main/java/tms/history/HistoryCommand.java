package tms.history;

import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import tms.message.Contacts;
import tms.option.Command;
import tms.option.Context;
import tms.option.FleetOptions;
import tms.option.Option;
import tms.option.Options;
import tms.option.OutputOptions;
import tms.option.StateOptions;
import tms.option.Times;
import tms.option.Values;
import tms.protocol.Target;
import tms.store.Store;
import tms.strings.BadInputException;
import tms.system.StateFolder;
import tms.terminal.Exit;
import tms.terminal.Printer;
import tms.terminal.Result;

/** {@code tms history}. */
public final class HistoryCommand implements Command {
    private final List<String> words;
    private final Option<Instant> since;
    private final Option<String> search;
    private final Option<Integer> last;
    private final Option<Instant> until;
    private final Option<String> question;
    private final Option<Boolean> csv;
    private final FleetOptions fleet;
    private final StateOptions state;
    private final OutputOptions output;
    private final HistoryOptions history;

    private final Stories stories;

    /** The alarms keep their own stories, and build on the history. */
    @FunctionalInterface
    public interface Stories {
        List<Result> tell(StateFolder folder, long number, Contacts contacts) throws IOException;
    }

    public HistoryCommand(Options options, Stories stories) {
        this.stories = stories;
        options.synopsis("[OPTIONS] [TARGETS...]")
                .describe(
                        "It lists the texts that were recorded, oldest first. Recording is off until history=90d, or another"
                                + " time, is in the configuration.")
                .usual("--since", "--until", "--search", "--last", "--question", "--csv", "--sim", "--json")
                .examples(
                        "tms history --last 20",
                        "tms history --since 2026-03-01 1234",
                        "tms history --search pump --csv > pump.csv");
        words = options.words("TARGETS", List.of());

        options.section("Selection");
        since = options.value(
                "--since",
                "WHEN",
                Times.since(Clock.system(ZoneId.systemDefault())),
                Instant.EPOCH,
                "From then on: 8h, today, 14:00, 2026-03-01.");
        until = options.value(
                "--until",
                "WHEN",
                Times.until(Clock.system(ZoneId.systemDefault())),
                HistoryFilter.NO_END,
                "Only texts before this time.");
        question = options.value("--question", "NUMBER", Values.text(), null, "Tell the story of this alarm.");
        search = options.value("--search", "PHRASE", Values.text(), "", "Only texts that hold this, in any case.");
        last = options.value(
                "--last", "N", Values.number(1, Integer.MAX_VALUE), 0, "Only the latest of those that are left.");

        fleet = new FleetOptions(options);
        state = new StateOptions(options);
        StateOptions.simFlag(options);
        csv = options.section("Output").flag("--csv", "Print CSV, for a spreadsheet.");
        output = new OutputOptions(options, false);
        history = new HistoryOptions(options, state);
    }

    @Override
    public int run(Context context) throws IOException {
        Contacts contacts = fleet.contacts(context);
        if (question.given() != null) {
            return tellStory(context, contacts);
        }
        try (var store = new Store(state.folder(context), null)) {
            var people = new People(contacts);
            Set<Target> parties = people.find(words, new History(store), fleet.network());
            var filter = new HistoryFilter(
                    fleet.network(), parties, since.get(), until.get(), search.get(), last.get(), people);
            Printer printer = output.printer(context);
            if (csv.get()) {
                output.refuseJson("--csv");
            }
            long count = new History(store)
                    .list(
                            filter,
                            csv.get()
                                    ? new HistoryCsv(context.terminal(), contacts)::write
                                    : entry -> printer.list(new HistoryResult(entry, contacts)));
            if (count == 0 && history.retention(context) == null) {
                context.note(
                        "tms: nothing is found, and the history is off.\nTo keep texts for 90 days, put history=90d in "
                                + context.configFiles().get(0));
            } else if (count == 0 || !csv.get()) {
                printer.endList("No text in the history fits.");
            }
        }
        return Exit.OK;
    }

    private int tellStory(Context context, Contacts contacts) throws IOException {
        Option.refuse("means nothing with --question", since, until, search, last, csv);
        String number = question.get().replaceFirst("^#", "");
        if (!words.isEmpty() || !number.matches("\\d{1,18}")) {
            throw new BadInputException(
                    "--question takes the number that the radio shows, such as 100, and no targets");
        }
        Printer printer = output.printer(context);
        stories.tell(state.folder(context), Long.parseLong(number), contacts).forEach(printer::buffer);
        return Exit.OK;
    }
}

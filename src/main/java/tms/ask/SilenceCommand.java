package tms.ask;

import java.io.IOException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.alarm.Intake;
import tms.alarm.Silence;
import tms.message.TargetWords;
import tms.option.Command;
import tms.option.Context;
import tms.option.Option;
import tms.option.Options;
import tms.option.Times;
import tms.option.Values;
import tms.store.Store;
import tms.strings.BadInputException;
import tms.strings.SafeText;
import tms.strings.Wording;
import tms.terminal.Exit;
import tms.terminal.JsonLine;
import tms.terminal.Palette;
import tms.terminal.Printer;
import tms.terminal.TableRow;

/** {@code tms silence}. */
public final class SilenceCommand implements Command {
    private static final int MOST_CAUGHT_SHOWN = 20;
    private final List<String> words;
    private final Option<String> end;
    private final DeskOptions desk;

    public SilenceCommand(Options options) {
        options.synopsis("[OPTIONS] WORDS DURATION", "[OPTIONS]", "--end WORDS")
                .describe(
                        "It holds back each alarm whose key is the words, or whose text has them as whole words. When the silence ends, what still fires is shown. With no words it lists the silences.")
                .usual("--end", "--sim", "--json")
                .examples("tms silence \"pump 3\" 2h", "tms silence", "tms silence --end \"pump 3\"");
        words = options.words("WORDS", List.of());
        end = options.section("Silence").value("--end", "WORDS", Values.key(), null, "End this silence now.");
        desk = new DeskOptions(options);
    }

    @Override
    public int run(Context context) throws IOException {
        Printer printer = desk.output.printer(context);
        if (end.given() != null) {
            end(context);
        } else if (!words.isEmpty()) {
            begin(context, printer);
        } else {
            try (Store store = desk.open(context)) {
                store.read(List.<Silence>of(), Silence::inForce)
                        .forEach(silence -> printer.list(new SilenceResult(silence, null)));
            }
            printer.endList("Nothing is silenced.");
        }
        return Exit.OK;
    }

    private void begin(Context context, Printer printer) throws IOException {
        if (words.size() == 1) {
            throw new BadInputException(
                    "a silence needs an end, as in: tms silence " + TargetWords.forShell(words.get(0)) + " 2h");
        }
        Duration length = Times.duration().parse(words.get(words.size() - 1));
        String silenced = Values.key()
                .parse(String.join(" ", words.subList(0, words.size() - 1)))
                .strip();
        try (Store store = desk.openToChange(context)) {
            List<String> caught = new Intake(store).silence(silenced, length);
            printer.print(new SilenceResult(
                    new Silence(
                            silenced,
                            store.machineClock().read().calendar().plus(length).truncatedTo(ChronoUnit.MILLIS)),
                    caught));
            if (printer.form() == Printer.Form.PLAIN) {
                caught.stream()
                        .limit(MOST_CAUGHT_SHOWN)
                        .forEach(alarm -> context.terminal().write("  caught: " + SafeText.line(alarm) + "\n"));
            }
        }
    }

    private void end(Context context) throws IOException {
        if (!words.isEmpty()) {
            throw new BadInputException(
                    "--end takes all of the silence's words in quotes, as in: tms silence --end \"pump 3\"");
        }
        try (Store store = desk.openToChange(context)) {
            if (!new Intake(store).endSilence(end.get())) {
                throw new BadInputException(
                        SafeText.quote(end.get()) + " is not silenced; 'tms silence' lists what is");
            }
        }
        context.note("The silence of " + SafeText.quote(end.get()) + " has ended.");
    }

    /** The alarms that it has caught are known only when it begins. */
    private record SilenceResult(Silence silence, @Nullable List<String> caught) implements TableRow {
        @Override
        public void write(JsonLine row) {
            row.put("words", silence.words());
            row.putTime("until", silence.until());
            row.put("caught", caught);
        }

        @Override
        public List<String> cells(Palette palette) {
            return List.of(
                    SafeText.quote(silence.words()),
                    "is silenced until " + Wording.time(silence.until()),
                    caught == null ? "" : "(it has caught " + Wording.count(caught.size(), "firing alarm") + ")");
        }
    }
}

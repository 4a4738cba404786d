package tms.ask;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.List;
import tms.alarm.Intake;
import tms.alarm.QuestionResult;
import tms.alarm.Questions;
import tms.message.Contacts;
import tms.option.Command;
import tms.option.Context;
import tms.option.Option;
import tms.option.Options;
import tms.option.Values;
import tms.store.Store;
import tms.strings.BadInputException;
import tms.terminal.Exit;
import tms.terminal.Printer;

/** {@code tms answer}. */
public final class AnswerCommand implements Command {
    private final List<String> words;
    private final Option<String> by;
    private final DeskOptions desk;

    public AnswerCommand(Options options) {
        options.synopsis("[OPTIONS] NUMBER [WORDS...]")
                .describe(
                        "It takes the alarm as a radio's OK would: the escalation stops, repeats wake nobody, and the hook runs. In a roll call it counts the person whom --by names. It exits 1 if someone has the alarm already, or it is over.")
                .usual("--by", "--sim", "--json")
                .examples("tms answer 107", "tms answer 107 --by Ana \"Answered by voice\"");
        words = options.words("NUMBER", List.of());
        by = options.section("Answer").value("--by", "NAME", Values.text(), null, "Who has answered (your user name).");
        desk = new DeskOptions(options);
    }

    @Override
    public int run(Context context) throws IOException {
        if (words.isEmpty()) {
            throw new BadInputException("name the alarm by the number that radios show, as in: tms answer 107");
        }
        long number = Questions.parseNumber(words.get(0));
        String name = requireNonNullElse(by.given(), context.userName()).strip();
        if (name.isEmpty()) {
            throw new BadInputException("--by needs a name");
        }
        Printer printer = desk.output.printer(context);
        Contacts contacts = desk.link.fleet.contacts(context);
        try (Store store = desk.openToChange(context)) {
            Intake.DeskAnswer answer =
                    new Intake(store).answer(number, name, String.join(" ", words.subList(1, words.size())), contacts);
            printer.print(new QuestionResult(answer.question(), contacts, QuestionResult.Kind.ROW));
            if (!answer.counts()) {
                context.note(
                        "tms: #" + answer.question().number() + " needs no answer any more, so nothing has changed.");
            }
            return Exit.of(answer.counts());
        }
    }
}

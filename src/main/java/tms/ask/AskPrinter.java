package tms.ask;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.EnumSet;
import java.util.Set;
import tms.alarm.Question;
import tms.alarm.QuestionResult;
import tms.alarm.QuestionStep;
import tms.alarm.StoryResult;
import tms.listen.Received;
import tms.message.Contacts;
import tms.protocol.Target;
import tms.strings.SafeText;
import tms.strings.Wording;
import tms.terminal.Printer;
import tms.terminal.Terminal;

/** Prints the steps of {@code ask} on standard error, and its result on standard output. */
public record AskPrinter(Terminal terminal, Printer printer, Contacts contacts, String cancelCommand)
        implements AskRun.Progress {
    @Override
    public void step(Question question, QuestionStep step) {
        Set<QuestionStep.Kind> saidOtherwise = EnumSet.of(
                QuestionStep.Kind.RAISED, QuestionStep.Kind.TRIED, QuestionStep.Kind.UNCLEAR, QuestionStep.Kind.ENDED);
        if (!saidOtherwise.contains(step.kind())) {
            terminal.note(Wording.time(step.time()) + "  " + StoryResult.describe(question, step, contacts));
        }
    }

    @Override
    public void otherText(Received text) {
        note(Instant.now(), text.from(), "writes: " + SafeText.line(text.body()));
    }

    private void note(Instant time, Target party, String words) {
        terminal.note(Wording.time(time) + "  " + Wording.party(party, contacts.name(party)) + " " + words);
    }

    /** Without {@code --json}, standard output gets the answer's words and nothing else. */
    @Override
    public void finish(Question question) {
        Question.Answer answer = question.answer();
        if (answer == null) {
            terminal.note(withoutAnswer(question, cancelCommand));
        } else {
            String who = new Question.Answer(answer.from(), answer.name(), "").describe(contacts);
            terminal.note(Wording.time(requireNonNull(question.times().finished())) + "  " + who + " has answered");
        }
        if (printer.form() == Printer.Form.JSON) {
            printer.print(new QuestionResult(question, contacts, QuestionResult.Kind.ROW));
        } else if (answer != null) {
            terminal.write(SafeText.line(answer.text()) + "\n");
        }
    }

    static String withoutAnswer(Question question, String cancelCommand) {
        String state = question.isOpen()
                ? "stays open for a listener. To end it: " + cancelCommand + " " + question.number()
                : "is " + Wording.key(question.status()) + ".";
        return "Question #" + question.number() + " " + state;
    }
}

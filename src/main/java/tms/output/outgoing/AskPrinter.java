package tms.output.outgoing;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import tms.feature.listen.AskRun;
import tms.feature.listen.Received;
import tms.feature.question.Question;
import tms.feature.question.QuestionStep;
import tms.message.Contacts;
import tms.output.Printer;
import tms.output.Terminal;
import tms.protocol.Target;
import tms.strings.SafeText;
import tms.strings.Wording;

/** Prints the steps of {@code ask} on standard error, and its result on standard output. */
public record AskPrinter(Terminal terminal, Printer printer, Contacts contacts) implements AskRun.Progress {
    @Override
    public void step(Question question, QuestionStep step) {
        String words = switch (step.kind()) {
            case ASKING -> "is asked question #" + question.number();
            case DELIVERED -> "has received it";
            case SENT -> "has been sent it";
            case REJECTED -> "has rejected it";
            case UNREACHABLE -> "is unreachable (" + SafeText.line(step.detail()) + ")";
            case SILENT -> "is silent";
            case DECLINED -> "declines: " + SafeText.line(step.detail());
            case NO_ANSWER -> "has not answered";
            case TRIED, ENDED -> null;
        };
        if (words != null) {
            note(step.time(), step.target(), words);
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
    public void finish(Question question) {
        Question.Answer answer = question.answer();
        if (answer != null) {
            note(requireNonNull(question.times().finished()), answer.from(), "has answered");
        } else if (question.isOpen()) {
            terminal.note("Question #" + question.number() + " stays open for a listener. To end it: tms ask --cancel "
                    + question.id());
        } else {
            terminal.note("Question #" + question.number() + " is " + Wording.key(question.status()) + ".");
        }

        if (printer.form() == Printer.Form.JSON) {
            printer.print(new QuestionResult(question, contacts, QuestionResult.Kind.ROW));
        } else if (answer != null) {
            terminal.write(SafeText.line(answer.text()) + "\n");
        }
    }
}

package tms.alarm;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import tms.message.Contacts;
import tms.outbox.QueuedText;
import tms.protocol.Target;
import tms.request.OutcomeResult;
import tms.store.Store;
import tms.store.TextColumns;
import tms.strings.BadInputException;
import tms.strings.SafeText;
import tms.strings.Wording;
import tms.system.StateFolder;
import tms.terminal.JsonLine;
import tms.terminal.Palette;
import tms.terminal.Result;

/** One line of an alarm's story. {@code ask} and the listener's log word its steps in the same way. */
public record StoryResult(Question question, Story.Line line, Contacts contacts) implements Result {
    /** A step in words, without its time. */
    public static String describe(Question question, QuestionStep step, Contacts contacts) {
        String who = party(step.target(), contacts) + " ";
        String detail = SafeText.line(step.detail());
        return switch (step.kind()) {
            case RAISED -> "raised as #" + question.number() + " for " + question.targetList() + ": " + detail;
            case ASKING -> who + "is asked question #" + question.number();
            case DELIVERED -> who + "has received it";
            case SENT, TRIED -> who + "has been sent it";
            case REJECTED -> who + "has rejected it";
            case UNREACHABLE -> who + "is unreachable (" + detail + ")";
            case SILENT -> who + "is silent";
            case DECLINED -> who + "declines: " + detail;
            case NO_ANSWER -> who + "has not answered";
            case UNCLEAR -> who + "writes: " + detail;
            case CHANGED -> "changed to: " + detail;
            case ENDED -> ending(question, contacts);
            case RESOLVED -> "resolved";
        };
    }

    private static String ending(Question question, Contacts contacts) {
        Question.Answer answer = question.answer();
        if (answer == null) {
            return "ended: " + Wording.key(question.status());
        }
        return "ended: answered by " + party(answer.from(), contacts) + ": " + SafeText.line(answer.text());
    }

    private static String party(Target target, Contacts contacts) {
        return Wording.party(target, contacts.name(target));
    }

    @Override
    public void write(JsonLine row) {
        row.putTime("time", line.time());
        row.put("id", question.id());
        row.put("number", question.number());
        QuestionStep step = line.step();
        QueuedText text = line.text();
        if (text != null) {
            row.put("event", "text")
                    .put("target", text.to().toString())
                    .put("status", text.status().key());
            row.put("text", TextColumns.of(text.pdu()).text());
        } else if (step != null && step.kind() == QuestionStep.Kind.ENDED) {
            row.put("event", "ended").put("status", Wording.key(question.status()));
            if (question.answer() != null) {
                row.putParty("from", question.answer().from(), contacts);
                row.put("answer", question.answer().text());
            }
        } else if (step != null) {
            row.put("event", Wording.key(step.kind()))
                    .put("target", step.target().toString())
                    .putText("text", step.detail());
        }
    }

    @Override
    public String plain(Palette palette) {
        QueuedText text = line.text();
        String words = text == null
                ? describe(question, requireNonNull(line.step()), contacts)
                : "the text to " + party(text.to(), contacts) + " is "
                        + text.status().key() + ": " + OutcomeResult.content(text.pdu());
        return Wording.time(line.time()) + "  " + words;
    }

    /** The story of the latest question with this number. */
    public static List<Result> tell(StateFolder folder, int number, Contacts contacts) throws IOException {
        try (var store = new Store(folder, null)) {
            var questions = new Questions(store);
            Question asked = questions
                    .withNumber(number)
                    .orElseThrow(() -> new BadInputException(
                            "there is no question #" + number + "; 'tms ask --list --all' shows the numbers"));
            return Story.of(questions, asked).lines().stream()
                    .<Result>map(line -> new StoryResult(asked, line, contacts))
                    .toList();
        }
    }
}

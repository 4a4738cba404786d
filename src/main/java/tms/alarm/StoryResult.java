package tms.alarm;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import tms.message.Contacts;
import tms.outbox.QueuedText;
import tms.request.OutcomeResult;
import tms.store.Store;
import tms.store.TextColumns;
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
        String who = Wording.party(step.target(), step.nameIn(contacts)) + " ";
        String detail = step.detail().isEmpty() ? "" : ": " + SafeText.line(step.detail());
        return switch (step.kind()) {
            case RAISED -> "raised as #" + question.number() + " for " + question.targetList() + detail;
            case ASKING -> who + "is asked question #" + question.number();
            case DELIVERED -> who + "has received it";
            case SENT, TRIED -> who + "has been sent it";
            case REJECTED -> who + "has rejected it";
            case UNREACHABLE -> who + "is unreachable (" + SafeText.line(step.detail()) + ")";
            case SILENT -> who + "is silent";
            case DECLINED -> who + "declines" + detail;
            case NO_ANSWER -> who + "has not answered";
            case COUNTED -> who + "has answered" + detail;
            case CALLING -> "asking " + step.detail() + " privately";
            case SILENCED -> "silenced";
            case UNCLEAR, REPLIED -> who + "writes" + detail;
            case CHANGED -> "changed" + (detail.isEmpty() ? "" : " to" + detail);
            case ENDED -> ending(question, step, contacts);
            case RESOLVED -> "resolved";
        };
    }

    /** A question that was given up may be answered later, and then it ends twice. */
    private static Question.Status statusAt(Question question, QuestionStep ending) {
        Instant finished = question.times().finished();
        return finished != null && ending.time().isBefore(finished) ? Question.Status.UNANSWERED : question.status();
    }

    private static String ending(Question question, QuestionStep step, Contacts contacts) {
        Question.Status status = statusAt(question, step);
        return status == Question.Status.ANSWERED
                ? "ended: answered by " + requireNonNull(question.answer()).describe(contacts)
                : "ended: " + Wording.key(status);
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
            Question.Status status = statusAt(question, step);
            row.put("event", "ended").put("status", Wording.key(status));
            if (status == Question.Status.ANSWERED) {
                Question.Answer answer = requireNonNull(question.answer());
                QuestionResult.writeAnswer(row, answer, contacts);
                row.put("by", answer.by(contacts));
            }
        } else if (step != null) {
            row.put("event", Wording.key(step.kind()))
                    .put("target", step.target().toString())
                    .put("name", step.nameIn(contacts))
                    .putText("text", step.detail());
        }
    }

    @Override
    public String plain(Palette palette) {
        QueuedText text = line.text();
        String words = text == null
                ? describe(question, requireNonNull(line.step()), contacts)
                : "the text to " + Wording.party(text.to(), QuestionStep.nameOf(text.to(), line.name(), contacts))
                        + " is " + text.status().key() + ": " + OutcomeResult.content(text.pdu());
        return Wording.time(line.time()) + "  " + words;
    }

    /** The story of the latest question with this number. */
    public static List<Result> tell(StateFolder folder, long number, Contacts contacts) throws IOException {
        try (var store = new Store(folder, null)) {
            var questions = new Questions(store);
            Question asked = questions.named(number);
            return Story.of(questions, asked).lines().stream()
                    .<Result>map(line -> new StoryResult(asked, line, contacts))
                    .toList();
        }
    }
}

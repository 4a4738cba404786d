package tms.alarm;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.message.Contacts;
import tms.protocol.Target;
import tms.strings.SafeText;
import tms.strings.Wording;
import tms.terminal.JsonLine;
import tms.terminal.Palette;
import tms.terminal.TableRow;

/** A question, as it stands. */
public record QuestionResult(Question question, Contacts contacts, Kind kind) implements TableRow {
    /** Why it is printed. */
    public enum Kind {
        ROW,
        /** It has just been left to a listener. */
        QUEUED,
        /** A cool-down has kept a repeat of it back, or a silence all of it. */
        HELD,
        /** A listener says that it has ended. */
        EVENT
    }

    /** The question that an alarm has caused, or has found. */
    public static QuestionResult of(Receipt receipt, Contacts contacts) {
        Question question = requireNonNull(receipt.question());
        if (receipt.effect() == Receipt.Effect.HELD) {
            return new QuestionResult(question, contacts, Kind.HELD);
        }
        return new QuestionResult(question, contacts, question.isOpen() ? Kind.QUEUED : Kind.ROW);
    }

    private String status() {
        return Wording.key(kind == Kind.QUEUED || kind == Kind.HELD ? kind : question.status());
    }

    @Override
    public void write(JsonLine row) {
        if (kind == Kind.EVENT) {
            row.put("type", "question");
        }
        row.put("id", question.id());
        row.put("number", question.number());
        row.put("status", status());
        row.put("text", question.text());
        row.put("targets", question.targetList());
        row.put("key", question.key());

        Question.Answer answer = question.answer();
        if (answer != null) {
            writeAnswer(row, answer, contacts);
            row.put("by", answer.by(contacts));
            row.put("seconds", seconds(question.times().elapsed()));
        }
        if (answer != null || kind == Kind.EVENT) {
            row.putTime("time", question.times().finished());
        }
        row.putTime("asked", question.times().asked());
        row.putTime("raised", question.times().asked());
        row.putTime("resolved", question.times().resolved());
        row.putTime("expires", question.times().expires());
        row.put("everyone", question.isRollCall() ? true : null);
        row.put("silenced", question.isSilenced() ? true : null);
    }

    static void writeAnswer(JsonLine row, Question.Answer answer, Contacts contacts) {
        if (answer.from() != null) {
            row.putId("from", answer.from());
            row.put("from_name", answer.nameIn(contacts));
        }
        row.put("answer", answer.text());
    }

    /** To a tenth. */
    public static @Nullable BigDecimal seconds(@Nullable Duration elapsed) {
        return elapsed == null ? null : BigDecimal.valueOf(Math.max(0, elapsed.toMillis()) / 100, 1);
    }

    @Override
    public List<String> cells(Palette palette) {
        Question.Answer answer = question.answer();
        Question.Times times = question.times();
        String time = kind == Kind.EVENT
                ? Wording.time(requireNonNull(times.finished())) + "  question"
                : Wording.time(times.asked());
        return List.of(
                kind == Kind.ROW || kind == Kind.EVENT ? time : "",
                "#" + question.number(),
                palette.paint(status(), question.isOpen() || answer != null),
                SafeText.line(question.text()),
                answer == null
                        ? progress()
                        : "after " + Wording.duration(requireNonNull(times.elapsed())) + " by "
                                + answer.describe(contacts));
    }

    private String progress() {
        if (question.isSilenced()) {
            return "(silenced)";
        }
        if (question.isRollCall()) {
            return "(roll call of " + question.targets().size() + ")";
        }
        return question.isOpen() ? "(asking " + party(question.turn()) + ")" : "";
    }

    private String party(Target target) {
        return Wording.party(target, contacts.name(target));
    }
}

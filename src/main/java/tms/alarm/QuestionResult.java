package tms.alarm;

import static java.util.Objects.requireNonNull;

import java.util.List;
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
        /** The cool-down has kept a repeat of it back. */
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
            row.putParty("from", answer.from(), contacts);
            row.put("answer", answer.text());
        }
        if (answer != null || kind == Kind.EVENT) {
            row.putTime("time", question.times().finished());
        }
        row.putTime("asked", question.times().asked());
        row.putTime("expires", question.times().expires());
    }

    @Override
    public List<String> cells(Palette palette) {
        Question.Answer answer = question.answer();
        String turn = question.isOpen() ? "(asking " + party(question.turn()) + ")" : "";
        return List.of(
                kind == Kind.EVENT
                        ? Wording.time(requireNonNull(question.times().finished())) + "  question"
                        : "",
                "id " + question.id(),
                "#" + question.number(),
                palette.paint(status(), question.isOpen() || answer != null),
                SafeText.line(question.text()),
                answer == null ? turn : "by " + party(answer.from()) + ": " + SafeText.line(answer.text()));
    }

    private String party(Target target) {
        return Wording.party(target, contacts.name(target));
    }
}

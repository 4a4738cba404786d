package tms.output.outgoing;

import static java.util.Objects.requireNonNull;

import java.util.StringJoiner;
import tms.feature.alarm.Receipt;
import tms.feature.question.Question;
import tms.message.Contacts;
import tms.output.JsonLine;
import tms.output.Palette;
import tms.output.Result;
import tms.protocol.Target;
import tms.strings.SafeText;
import tms.strings.Wording;

/** A question, as it stands. */
public record QuestionResult(Question question, Contacts contacts, Kind kind) implements Result {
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
    public String plain(Palette palette) {
        var line = new StringJoiner("  ");
        if (kind == Kind.EVENT) {
            line.add(Wording.time(requireNonNull(question.times().finished())));
            line.add("question");
        }
        line.add("id " + question.id());
        line.add("#" + question.number());
        Question.Answer answer = question.answer();
        line.add(palette.paint(status(), question.isOpen() || answer != null));
        line.add(SafeText.line(question.text()));

        if (answer != null) {
            line.add("by " + party(answer.from()) + ": " + SafeText.line(answer.text()));
        } else if (question.isOpen()) {
            line.add("(asking " + party(question.turn()) + ")");
        }
        return line.toString();
    }

    private String party(Target target) {
        return Wording.party(target, contacts.name(target));
    }
}

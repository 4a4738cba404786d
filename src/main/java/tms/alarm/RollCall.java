package tms.alarm;

import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.outbox.QueuedText;
import tms.protocol.Target;
import tms.station.cache.RadioNotes;
import tms.store.Transaction;
import tms.strings.Choices;
import tms.strings.Wording;

/**
 * Moves on a question that every target must answer, within its caller's transaction. With a talkgroup, the first turn is
 * one text to that. Each other turn asks all who are missing, privately. A turn's wait starts when each of its texts has been
 * tried, since sixty take minutes.
 */
public final class RollCall {
    /** Where one person stands. Each may only move down this list. */
    public enum Standing {
        UNREACHED,
        /** Their radio has the text. */
        UNANSWERED,
        /** They have sent other words than an answer. */
        REPLIED,
        ANSWERED
    }

    /**
     * One person.
     *
     * @param name theirs when the roll call began
     * @param elapsed from its start to their words
     */
    public record Member(
            Target radio,
            @Nullable String name,
            Standing standing,
            @Nullable String words,
            @Nullable Duration elapsed) {}

    private static final String MISSING = "radio <> 0 AND standing IN ('unreached', 'unanswered')";

    private final Transaction tx;

    RollCall(Transaction tx) {
        this.tx = tx;
    }

    List<Member> members(long id) throws SQLException {
        String query = """
        SELECT target, nullif(name, ''), standing, words, elapsed_ms FROM asked JOIN question_targets USING (question_id, target)
        WHERE question_id = ? AND radio <> 0 ORDER BY asked.rowid""";
        return tx.rows(
                query,
                row -> new Member(
                        Target.parse(row.getString(1)),
                        row.getString(2),
                        Choices.named(Standing.values(), row.getString(3)),
                        row.getString(4),
                        row.getObject(5) == null ? null : Duration.ofMillis(row.getLong(5))),
                id);
    }

    void begin(Question question) throws SQLException {
        for (Target member : question.targets()) {
            tx.update(
                    "INSERT INTO asked (question_id, target, radio) VALUES (?, ?, ?)",
                    question.id(),
                    member.toString(),
                    member.id());
        }
        call(question.id());
    }

    /** Sends the present turn's texts. */
    void call(long id) throws SQLException {
        Target via = tx.first(
                "SELECT via FROM questions WHERE id = ? AND turn = 0 AND via IS NOT NULL",
                row -> Target.parse(row.getString(1)),
                id);
        List<Target> targets = via == null ? missing(id) : List.of(via);
        new QuestionTexts(tx).queueForAll(id, targets);
        tx.update("UPDATE questions SET wait_ends_ms = NULL WHERE id = ?", id);
        for (Target target : targets) {
            new Screens(tx).asked(id, target);
        }
        if (via != null) {
            QuestionStep.add(tx, id, QuestionStep.Kind.ASKING, via, "");
        } else if (!targets.isEmpty()) {
            QuestionStep.add(tx, id, QuestionStep.Kind.CALLING, targets.get(0), Integer.toString(targets.size()));
        }
    }

    private List<Target> missing(long id) throws SQLException {
        return tx.rows(
                "SELECT target FROM asked WHERE question_id = ? AND " + MISSING + " ORDER BY rowid",
                row -> Target.parse(row.getString(1)),
                id);
    }

    /** Those whose turn has had a try of each text that can be tried. */
    List<Long> readyToWait() throws SQLException {
        return tx.numbers("""
        SELECT id FROM questions WHERE status = 'open' AND :network AND everyone AND wait_ends_ms IS NULL AND NOT EXISTS (
          SELECT 1 FROM texts JOIN deliveries ON text_id = texts.id
          WHERE question_id = questions.id AND question_id <> 0 AND kind = 'question' AND is_first AND deliveries.tries = 0 AND error IS NULL
        )""");
    }

    void startWaits() throws SQLException {
        for (long id : readyToWait()) {
            tx.update("UPDATE questions SET wait_ends_ms = :now + wait_ms WHERE id = ?", id);
        }
    }

    void nextTurn(long id) throws SQLException {
        if (tx.update("UPDATE questions SET turn = turn + 1 WHERE id = ? AND turn + 1 < rounds + (via IS NOT NULL)", id)
                == 0) {
            new Escalation(tx).end(id, Question.Status.UNANSWERED);
        } else {
            call(id);
        }
    }

    /** From now on a bare answer counts, of this radio or of all on the talkgroup, since a lost acknowledgement must not lose it. */
    void transmitted(QueuedText text) throws SQLException {
        long id = text.scope().questionId();
        long step = QuestionStep.add(tx, id, QuestionStep.Kind.TRIED, text.to(), "");
        tx.update(
                "UPDATE asked SET reached = ?1 WHERE question_id = ?2 AND (target = ?3 OR ?4)",
                step,
                id,
                text.to().toString(),
                text.to().isGroup());
        if (text.to().isGroup()) {
            var notes = new RadioNotes(tx.folder());
            for (Target member : missing(id)) {
                notes.sentQuestion(tx.config().network().address(member));
            }
        }
    }

    /** A radio has the text, as far as can be told. */
    void received(QueuedText text) throws SQLException {
        tx.update(
                "UPDATE asked SET standing = 'unanswered' WHERE question_id = ? AND target = ? AND standing = 'unreached'",
                text.scope().questionId(),
                text.to().toString());
    }

    /** A text that needs no acknowledgement has been refused after all. */
    void notReceived(QueuedText text) throws SQLException {
        String undo = """
        UPDATE asked SET standing = 'unreached' WHERE question_id = ?1 AND target = ?2 AND standing = 'unanswered'
          AND NOT EXISTS (SELECT 1 FROM texts WHERE question_id = ?1 AND question_id <> 0 AND +target = ?2 AND +status IN ('sent', 'delivered'))""";
        tx.update(undo, text.scope().questionId(), text.to().toString());
    }

    /** Counts a person. The last one ends the roll call, even if it had been given up. */
    void answered(long id, Target member, Question.Answer answer, Instant heard) throws SQLException {
        if (!note(id, member, Standing.ANSWERED, answer.text(), heard)) {
            return;
        }
        QuestionStep.add(tx, id, QuestionStep.Kind.COUNTED, member, answer.text());
        if (!tx.has("asked WHERE question_id = ? AND standing <> 'answered'", id)) {
            new Escalation(tx).answer(id, new Question.Answer(null, "everyone", ""));
        }
    }

    /** Other words may be a call for help, so they are a step even from someone who has answered. */
    void replied(long id, Target member, String words, Instant heard) throws SQLException {
        note(id, member, Standing.REPLIED, words, heard);
        QuestionStep.add(tx, id, QuestionStep.Kind.REPLIED, member, words);
    }

    private boolean note(long id, Target member, Standing standing, String words, Instant heard) throws SQLException {
        new QuestionTexts(tx).cancelFor(id, member);
        String statement =
                "UPDATE asked SET standing = ?1, words = ?2, elapsed_ms = ?3 - (SELECT asked_ms FROM questions WHERE id = ?4) WHERE question_id = ?4 AND target = ?5 AND standing <> 'answered'";
        return tx.update(statement, Wording.key(standing), words, heard, id, member.toString()) > 0;
    }
}

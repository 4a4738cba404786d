package tms.alarm;

import static java.util.Objects.requireNonNull;

import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.outbox.Followup;
import tms.outbox.QueuedText;
import tms.protocol.Target;
import tms.store.Transaction;
import tms.strings.Wording;

/**
 * Moves questions from target to target, within its caller's transaction. Each turn puts the question's parts in the
 * outbox, which tries them like any other texts until the question ends.
 *
 * <pre>
 * turn begun -> waiting     its text is transmitted, or has ended without that. So time in which nothing runs, or no
 *                           link is up, uses up no target's wait.
 * either     -> next turn   the target is passed over, unless it is the last of its round
 * waiting    -> next turn   the wait is over
 * waiting    -> unanswered  the last turn's wait is over
 * unanswered -> answered    an answer was heard in time, and stored late
 * any        -> answered, cancelled, or unanswered because it has expired
 * </pre>
 */
public final class Escalation implements Followup {

    private static final String OPEN = "status = 'open' AND :network";
    private static final String TO_ERASE = "finished_ms + history_ms <= :now AND text <> ''";

    /** Where an open question stands. The turns of all rounds are counted from 0. */
    private record Position(List<Target> targets, int rounds, int turn) {
        Target target() {
            return targets.get(turn % targets.size());
        }

        boolean endsRound() {
            return (turn + 1) % targets.size() == 0;
        }

        boolean isLast() {
            return turn + 1 >= (long) rounds * targets.size();
        }
    }

    private final Transaction tx;

    public Escalation(Transaction tx) {
        this.tx = tx;
    }

    @Override
    public @Nullable Instant nextChange() throws SQLException {
        long millis = tx.number(
                "SELECT min(min(expires_ms, coalesce(wait_ends_ms, expires_ms), coalesce(change_due_ms, expires_ms))) FROM questions WHERE "
                        + OPEN);
        return millis == 0 ? null : Instant.ofEpochMilli(millis);
    }

    @Override
    public long lastStep() throws SQLException {
        return tx.number("SELECT max(id) FROM steps");
    }

    @Override
    public void tidy(Instant oldest) throws SQLException {
        new QuestionTable(tx).deleteEndedBefore(oldest);
        for (long id : tx.numbers("SELECT id FROM questions WHERE " + TO_ERASE)) {
            tx.update("UPDATE questions SET text = '', subject = '', address = '', answer = '' WHERE id = ?", id);
            tx.update("DELETE FROM question_parts WHERE question_id = ?", id);
            tx.update("UPDATE steps SET detail = '' WHERE question_id = ?", id);
            tx.erasedWords();
        }
    }

    @Override
    public boolean hasWordsToErase() throws SQLException {
        return tx.has("questions WHERE " + TO_ERASE);
    }

    /** Ends the questions that have expired, and the waits that are over. */
    @Override
    public void advance() throws SQLException {
        for (long id : tx.numbers("SELECT id FROM questions WHERE expires_ms <= :now AND " + OPEN)) {
            end(id, Question.Status.UNANSWERED);
        }
        for (long id : tx.numbers("SELECT id FROM questions WHERE change_due_ms <= :now AND " + OPEN)) {
            new Revisions(tx).sendNewest(id);
        }
        for (long id : tx.numbers("SELECT id FROM questions WHERE wait_ends_ms <= :now AND " + OPEN)) {
            Position position = requireNonNull(position(id));
            addStep(id, QuestionStep.Kind.NO_ANSWER, position.target(), "");
            if (position.isLast()) {
                end(id, Question.Status.UNANSWERED);
            } else {
                beginTurn(id, position.targets, position.turn + 1);
            }
        }
    }

    /** Returns null unless the question is open. */
    private @Nullable Position position(long id) throws SQLException {
        return tx.first(
                "SELECT targets, rounds, turn FROM questions WHERE id = ? AND status = 'open' AND expires_ms > ?",
                row -> new Position(Question.parseTargets(row.getString(1)), row.getInt(2), row.getInt(3)),
                id,
                tx.now());
    }

    void beginTurn(long id, List<Target> targets, int turn) throws SQLException {
        Target target = targets.get(turn % targets.size());

        tx.update(
                "UPDATE questions SET turn = ?, target = ?, wait_ends_ms = NULL WHERE id = ?",
                turn,
                target.toString(),
                id);
        tx.update(
                "INSERT OR IGNORE INTO asked (question_id, target, radio) VALUES (?, ?, ?)",
                id,
                target.toString(),
                target.isGroup() ? 0 : target.id());
        new QuestionTexts(tx).queueQuestion(id, target);
        addStep(id, QuestionStep.Kind.ASKING, target, "");
    }

    @Override
    public void startWait(QueuedText text) throws SQLException {
        startWait(text.scope().questionId(), text.to());
    }

    private void startWait(long id, Target target) throws SQLException {
        tx.update(
                "UPDATE questions SET wait_ends_ms = ? + wait_ms WHERE id = ? AND target = ? AND wait_ends_ms IS NULL",
                tx.now(),
                id,
                target.toString());
    }

    @Override
    public void reached(QueuedText text, Report how) throws SQLException {
        long id = text.scope().questionId();
        long step = addStep(id, QuestionStep.Kind.valueOf(how.name()), text.to(), "");
        tx.update(
                "UPDATE asked SET reached = ? WHERE question_id = ? AND target = ?",
                step,
                id,
                text.to().toString());
    }

    @Override
    public void notReached(QueuedText text) throws SQLException {
        String statement = """
                UPDATE asked SET reached = NULL WHERE question_id = ?1 AND target = ?2
                AND NOT EXISTS (SELECT 1 FROM texts WHERE question_id = ?1 AND question_id <> 0 AND +target = ?2
                    AND status IN ('sent', 'delivered', 'unconfirmed'))""";
        tx.update(statement, text.scope().questionId(), text.to().toString());
    }

    /** A try has failed. That of an earlier round, whose text has been replaced, says nothing about this one. */
    @Override
    public void failed(QueuedText text, Report how, String cause) throws SQLException {
        if (tx.number("SELECT status = 'queued' FROM texts WHERE id = ?", text.id()) != 0) {
            passOver(text.scope().questionId(), text.to(), QuestionStep.Kind.valueOf(how.name()), cause);
        }
    }

    /** Where the radio is the last of its round, passing it over would gain nothing. */
    @Override
    public void foundSilent(QueuedText text) throws SQLException {
        String pending = "SELECT id FROM questions WHERE " + OPEN
                + " AND target = ?1 AND id <> ?2 AND EXISTS (SELECT 1 FROM texts"
                + " WHERE question_id = questions.id AND question_id <> 0 AND +target = ?1 AND kind = 'question' AND +status = 'queued')";
        for (long id : tx.numbers(pending, text.to().toString(), text.scope().questionId())) {
            Position position = position(id);
            if (position != null && !position.endsRound()) {
                passOver(id, text.to(), QuestionStep.Kind.SILENT, "");
            }
        }
    }

    /** Goes on to the next target, if it is this one's turn. The last of a round gets its whole wait. */
    void passOver(long id, Target target, QuestionStep.Kind why, String detail) throws SQLException {
        Position position = position(id);
        if (position == null || !position.target().equals(target)) {
            return;
        }
        addStep(id, why, target, detail);
        if (position.endsRound()) {
            startWait(id, target);
        } else {
            beginTurn(id, position.targets, position.turn + 1);
        }
    }

    /** A radio has said that it will not act. */
    void decline(long id, Target radio, String words) throws SQLException {
        Position position = position(id);
        if (position != null
                && !position.target().isGroup()
                && position.target().id() == radio.id()) {
            passOver(id, position.target(), QuestionStep.Kind.DECLINED, words);
        }
    }

    /** Ends a question, and takes back its texts that still wait. Only a change that is still owed to someone goes on. */
    void end(long id, Question.Status status) throws SQLException {
        String finish =
                "UPDATE questions SET status = ?, finished_ms = min(?, expires_ms) WHERE id = ? RETURNING target";
        String target = tx.rows(finish, row -> row.getString(1), Wording.key(status), tx.now(), id)
                .get(0);
        List<Target> owed = new Revisions(tx).finish(id, status);
        new QuestionTexts(tx).cancelExcept(id, owed);
        addStep(id, QuestionStep.Kind.ENDED, Target.parse(target), "");
    }

    private long addStep(long id, QuestionStep.Kind kind, Target target, String detail) throws SQLException {
        return QuestionStep.add(tx, id, kind, target, detail);
    }
}

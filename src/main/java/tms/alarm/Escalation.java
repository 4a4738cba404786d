package tms.alarm;

import static java.util.Objects.requireNonNull;

import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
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
 * unanswered -> answered    someone answers late, by its number
 * any        -> stopped     a silence matches it; when none does, its turn begins anew
 * any        -> answered, cancelled, or unanswered because it has expired
 * </pre>
 */
final class Escalation {

    private static final String OPEN = "status = 'open' AND silenced_until_ms IS NULL AND :network";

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

    Escalation(Transaction tx) {
        this.tx = tx;
    }

    @Nullable
    Instant nextChange() throws SQLException {
        long millis = tx.number(
                "SELECT min(min(expires_ms, coalesce(wait_ends_ms, expires_ms), coalesce(change_due_ms, expires_ms))) FROM questions WHERE "
                        + OPEN);
        if (!new RollCall(tx).readyToWait().isEmpty()) {
            return tx.now();
        }
        return millis == 0 ? null : Instant.ofEpochMilli(millis);
    }

    /** Ends the questions that have expired, and the waits that are over. */
    void advance() throws SQLException {
        for (long id : tx.numbers("SELECT id FROM questions WHERE expires_ms <= :now AND " + OPEN)) {
            end(id, Question.Status.UNANSWERED);
        }
        for (long id : tx.numbers("SELECT id FROM questions WHERE change_due_ms <= :now AND " + OPEN)) {
            new Revisions(tx).sendNewest(id);
        }
        for (long id : tx.numbers("SELECT id FROM questions WHERE wait_ends_ms <= :now AND " + OPEN)) {
            if (isRollCall(id)) {
                new RollCall(tx).nextTurn(id);
            } else {
                Position position = requireNonNull(position(id));
                addStep(id, QuestionStep.Kind.NO_ANSWER, position.target(), "");
                moveOn(id, position);
            }
        }
        new RollCall(tx).startWaits();
    }

    private boolean isRollCall(long id) throws SQLException {
        return tx.has("questions WHERE id = ? AND everyone", id);
    }

    private void moveOn(long id, Position position) throws SQLException {
        if (position.isLast()) {
            end(id, Question.Status.UNANSWERED);
        } else {
            beginTurn(id, position.targets, position.turn + 1);
        }
    }

    /** Stops a question until a silence ends. That time does not count towards its expiry. */
    void pause(Question question, Instant until) throws SQLException {
        if (!question.isSilenced()) {
            new QuestionTexts(tx).cancelExcept(question.id(), List.of());
            addStep(question.id(), QuestionStep.Kind.SILENCED, question.turn(), "");
        }
        tx.update(
                "UPDATE questions SET expires_ms = expires_ms + ?1 - coalesce(silenced_until_ms, :now), silenced_until_ms = ?1, wait_ends_ms = NULL, change_due_ms = NULL WHERE id = ?2",
                until,
                question.id());
    }

    /** Begins the present turn of a question that is new or was stopped. */
    void resume(Question question) throws SQLException {
        long id = question.id();
        tx.update(
                "UPDATE questions SET expires_ms = expires_ms + :now - coalesce(silenced_until_ms, :now), silenced_until_ms = NULL WHERE id = ?",
                id);
        if (question.isRollCall()) {
            new RollCall(tx).begin(question);
        } else {
            beginTurn(id, question.targets(), (int) tx.number("SELECT turn FROM questions WHERE id = ?", id));
        }
    }

    /** Returns null unless the question is going round. */
    private @Nullable Position position(long id) throws SQLException {
        return tx.first(
                "SELECT targets, rounds, turn FROM questions WHERE id = ? AND NOT everyone AND expires_ms > ? AND "
                        + OPEN,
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
        new Screens(tx).asked(id, target);
        new QuestionTexts(tx).queueQuestion(id, target);
        addStep(id, QuestionStep.Kind.ASKING, target, "");
    }

    void startWait(long id, Target target) throws SQLException {
        tx.update(
                "UPDATE questions SET wait_ends_ms = ? + wait_ms WHERE id = ? AND target = ? AND wait_ends_ms IS NULL AND silenced_until_ms IS NULL",
                tx.now(),
                id,
                target.toString());
    }

    void reached(QueuedText text, Followup.Report how) throws SQLException {
        long id = text.scope().questionId();
        long step = addStep(id, QuestionStep.Kind.valueOf(how.name()), text.to(), "");
        tx.update(
                "UPDATE asked SET reached = ? WHERE question_id = ? AND target = ?",
                step,
                id,
                text.to().toString());
        if (how != Followup.Report.TRIED) {
            startCoolDown(id);
        }
    }

    private void startCoolDown(long id) throws SQLException {
        tx.update("UPDATE questions SET cooling_ms = :now WHERE id = ? AND cooling_ms IS NULL", id);
    }

    void notReached(QueuedText text) throws SQLException {
        String statement = """
                UPDATE asked SET reached = NULL WHERE question_id = ?1 AND target = ?2
                AND NOT EXISTS (SELECT 1 FROM texts WHERE question_id = ?1 AND question_id <> 0 AND +target = ?2
                    AND status IN ('sent', 'delivered', 'unconfirmed'))""";
        tx.update(statement, text.scope().questionId(), text.to().toString());
        tx.update(
                "UPDATE questions SET cooling_ms = NULL WHERE id = ?1 AND cooling_ms AND NOT EXISTS (SELECT 1 FROM asked WHERE question_id = ?1 AND reached)",
                text.scope().questionId());
    }

    /** A try has failed. That of an earlier round, whose text has been replaced, says nothing about this one. */
    void failed(QueuedText text, Followup.Report how, String cause) throws SQLException {
        if (tx.number("SELECT status = 'queued' FROM texts WHERE id = ?", text.id()) != 0) {
            passOver(text.scope().questionId(), text.to(), QuestionStep.Kind.valueOf(how.name()), cause);
        }
    }

    /** Where the radio is the last of its round, passing it over would gain nothing. */
    void foundSilent(QueuedText text) throws SQLException {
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

    /** A radio has said that it will not act. If it is its turn, nobody need wait for it, even if it is the last. */
    void decline(long id, Target radio, String words) throws SQLException {
        Position position = position(id);
        boolean isItsTurn = position != null
                && !position.target().isGroup()
                && position.target().id() == radio.id();
        addStep(
                id,
                QuestionStep.Kind.DECLINED,
                isItsTurn ? requireNonNull(position).target() : radio,
                words);
        if (isItsTurn) {
            moveOn(id, requireNonNull(position));
        }
    }

    /** Someone takes the alarm, also after nobody else has. */
    void answer(long id, Question.Answer answer) throws SQLException {
        tx.update(
                "UPDATE questions SET answerer = ?, answered_by = ?, answer = ? WHERE id = ?",
                Objects.toString(answer.from(), null),
                answer.name(),
                answer.text(),
                id);
        startCoolDown(id);
        end(id, Question.Status.ANSWERED);
    }

    /** Ends a question, and takes back its texts that still wait. Only a change that is still owed to someone goes on. */
    void end(long id, Question.Status status) throws SQLException {
        String finish =
                "UPDATE questions SET status = ?1, finished_ms = iif(?1 = 'unanswered', min(?2, expires_ms), ?2), finished_moved_ms = 0, silenced_until_ms = NULL WHERE id = ?3 RETURNING target";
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

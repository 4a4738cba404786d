package tms.alarm;

import static java.util.Objects.requireNonNull;

import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.link.LinkConfig;
import tms.outbox.Deliverer;
import tms.outbox.QueuedText;
import tms.protocol.Target;
import tms.store.Sql;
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
public final class Escalation {

    /** A condition for the open questions of a link and a network, which are its first two values. */
    static final String OPEN = "status = 'open' AND link = ?1 AND cai = ?2";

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

    private final Sql sql;
    private final Instant now;

    public Escalation(Sql sql, Instant now) {
        this.sql = sql;
        this.now = now;
    }

    /** When the next of a deliverer's questions is to be moved on; null if none is open. */
    @Nullable
    public Instant nextChange(Deliverer deliverer) throws SQLException {
        long millis = sql.number(
                "SELECT min(min(expires_ms, coalesce(wait_ends_ms, expires_ms), coalesce(change_due_ms, expires_ms)))"
                        + " FROM questions WHERE " + OPEN,
                deliverer.link(),
                deliverer.network().cai());
        return millis == 0 ? null : Instant.ofEpochMilli(millis);
    }

    /** Ends the questions that have expired, and the waits that are over. */
    public void advance(Deliverer deliverer) throws SQLException {
        Object[] values = {deliverer.link(), deliverer.network().cai(), now};
        for (long id : sql.numbers("SELECT id FROM questions WHERE expires_ms <= ?3 AND " + OPEN, values)) {
            end(id, Question.Status.UNANSWERED);
        }
        for (long id : sql.numbers("SELECT id FROM questions WHERE change_due_ms <= ?3 AND " + OPEN, values)) {
            new Revisions(sql, now).sendNewest(id);
        }
        for (long id : sql.numbers("SELECT id FROM questions WHERE wait_ends_ms <= ?3 AND " + OPEN, values)) {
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
        return sql.first(
                "SELECT targets, rounds, turn FROM questions WHERE id = ? AND status = 'open' AND expires_ms > ?",
                row -> new Position(Question.parseTargets(row.getString(1)), row.getInt(2), row.getInt(3)),
                id,
                now);
    }

    void beginTurn(long id, List<Target> targets, int turn) throws SQLException {
        Target target = targets.get(turn % targets.size());

        sql.update(
                "UPDATE questions SET turn = ?, target = ?, wait_ends_ms = NULL WHERE id = ?",
                turn,
                target.toString(),
                id);
        sql.update(
                "INSERT OR IGNORE INTO asked (question_id, target, radio) VALUES (?, ?, ?)",
                id,
                target.toString(),
                target.isGroup() ? 0 : target.id());
        new QuestionTexts(sql, now).queueQuestion(id, target);
        addStep(id, QuestionStep.Kind.ASKING, target, "");
    }

    /** The target's wait starts, unless it has already. */
    public void startWait(QueuedText text) throws SQLException {
        startWait(text.scope().questionId(), text.to());
    }

    private void startWait(long id, Target target) throws SQLException {
        sql.update(
                "UPDATE questions SET wait_ends_ms = ? + wait_ms WHERE id = ? AND target = ? AND wait_ends_ms IS NULL",
                now,
                id,
                target.toString());
    }

    /** From now on, this is the question that the target's radios answer if they give no number. */
    public void reached(QueuedText text, QuestionStep.Kind how) throws SQLException {
        long id = text.scope().questionId();
        long step = addStep(id, how, text.to(), "");
        sql.update(
                "UPDATE asked SET reached = ? WHERE question_id = ? AND target = ?",
                step,
                id,
                text.to().toString());
    }

    /** A text that counted as shown has been refused after all, or its radio is not there. */
    public void notReached(QueuedText text) throws SQLException {
        String statement = """
                UPDATE asked SET reached = NULL WHERE question_id = ?1 AND target = ?2
                AND NOT EXISTS (SELECT 1 FROM texts WHERE question_id = ?1 AND question_id <> 0 AND +target = ?2
                    AND status IN ('sent', 'delivered', 'unconfirmed'))""";
        sql.update(statement, text.scope().questionId(), text.to().toString());
    }

    /** A try has failed. That of an earlier round, whose text has been replaced, says nothing about this one. */
    public void failed(QueuedText text, QuestionStep.Kind how, String cause) throws SQLException {
        if (sql.number("SELECT status = 'queued' FROM texts WHERE id = ?", text.id()) != 0) {
            passOver(text.scope().questionId(), text.to(), how, cause);
        }
    }

    /**
     * A radio has been silent, so the other questions that wait for it need not each find that out. Where it is the last of
     * its round, that would gain nothing.
     */
    public void passOverWherePending(LinkConfig config, Target radio, long exceptId) throws SQLException {
        String pending = "SELECT id FROM questions WHERE " + OPEN
                + " AND target = ?3 AND id <> ?4 AND EXISTS (SELECT 1 FROM texts"
                + " WHERE question_id = questions.id AND question_id <> 0 AND +target = ?3 AND kind = 'question' AND +status = 'queued')";
        for (long id : sql.numbers(pending, config.kind(), config.network().cai(), radio.toString(), exceptId)) {
            Position position = position(id);
            if (position != null && !position.endsRound()) {
                passOver(id, radio, QuestionStep.Kind.SILENT, "");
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
        String target = sql.rows(finish, row -> row.getString(1), Wording.key(status), now, id)
                .get(0);
        List<Target> owed = new Revisions(sql, now).finish(id, status);
        new QuestionTexts(sql, now).cancelExcept(id, owed);
        addStep(id, QuestionStep.Kind.ENDED, Target.parse(target), "");
    }

    private long addStep(long id, QuestionStep.Kind kind, Target target, String detail) throws SQLException {
        return QuestionStep.add(sql, now, id, kind, target, detail);
    }
}

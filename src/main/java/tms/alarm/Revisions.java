package tms.alarm;

import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import tms.protocol.Target;
import tms.station.Request;
import tms.store.Transaction;
import tms.strings.Choices;

/** Gives an open question new words, and takes them to those who were asked, within its caller's transaction. */
public final class Revisions {
    /** The first change goes at once. Later ones keep this far apart, so that a flapping value floods nobody. */
    private static final Duration INTERVAL = Duration.ofMinutes(1);

    private final Transaction tx;

    public Revisions(Transaction tx) {
        this.tx = tx;
    }

    /** Whoever is asked from now on gets the new words, whenever the others do. */
    public void change(Question open, NewQuestion changed) throws SQLException {
        long id = open.id();
        List<Request> parts = changed.parts().apply(open.number());
        tx.update(
                "UPDATE questions SET text = ?, service = ?, version = version + 1 WHERE id = ?",
                changed.text(),
                Choices.name(parts.get(0).service()),
                id);
        new QuestionTable(tx).storeParts(id, parts);
        QuestionStep.add(tx, id, QuestionStep.Kind.CHANGED, open.turn(), changed.text());
        Instant due = Instant.ofEpochMilli(tx.number("SELECT changed_ms FROM questions WHERE id = ?", id))
                .plus(INTERVAL);
        if (open.isSilenced()) {
            return;
        }
        if (due.isAfter(tx.now())) {
            tx.update("UPDATE questions SET change_due_ms = ? WHERE id = ?", due, id);
        } else {
            sendNewest(id);
        }
    }

    void sendNewest(long id) throws SQLException {
        if (tx.has("questions WHERE id = ? AND everyone", id)) {
            new RollCall(tx).call(id);
        }
        for (Target target : targets(id, "asked.version < questions.version")) {
            new QuestionTexts(tx).queueQuestion(id, target);
        }
        tx.update("UPDATE questions SET changed_ms = ?, change_due_ms = NULL WHERE id = ?", tx.now(), id);
    }

    /**
     * The newest words are never dropped. When a changed question ends they still go to whoever has answered it, or if nobody
     * has, to all who have seen older ones. Returns those targets.
     */
    List<Target> finish(long id, Question.Status status) throws SQLException {
        if (status == Question.Status.CANCELLED) {
            return List.of();
        }
        String who = status == Question.Status.ANSWERED
                ? "radio IN (0, CAST(substr(answerer, instr(answerer, ':') + 1) AS INTEGER))"
                : "reached IS NOT NULL";
        String owed = "questions.version > 1 AND expires_ms > finished_ms AND " + who;
        for (Target target : targets(id, owed + " AND asked.version < questions.version")) {
            new QuestionTexts(tx).queueQuestion(id, target);
        }
        return targets(id, owed);
    }

    private List<Target> targets(long id, String condition) throws SQLException {
        String query =
                "SELECT asked.target FROM asked JOIN questions ON id = question_id WHERE id = ? AND NOT everyone AND "
                        + condition + " ORDER BY asked.rowid";
        return tx.rows(query, row -> Target.parse(row.getString(1)), id);
    }
}

package tms.alarm;

import java.sql.SQLException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import tms.outbox.Followup;
import tms.outbox.QueuedText;
import tms.store.Transaction;
import tms.system.SteadyClock;

/** Moves the alarms on with the outbox's texts, within the dispatcher's transaction. */
public record AlarmFollowup(Transaction tx) implements Followup {
    /** An alarm that still fires keeps its words, by which a repeat is known. */
    private static final String TO_ERASE =
            "finished_ms + keep_words_ms <= :now AND text <> '' AND NOT EXISTS (SELECT 1 FROM alarms WHERE alarms.id = alarm_id AND question_id = questions.id AND fires)";

    private boolean isOfRollCall(QueuedText text) throws SQLException {
        return tx.has("questions WHERE id = ? AND everyone", text.scope().questionId());
    }

    @Override
    public void transmitted(QueuedText question) throws SQLException {
        if (isOfRollCall(question)) {
            new RollCall(tx).transmitted(question);
        }
    }

    @Override
    public void startWait(QueuedText question) throws SQLException {
        if (!isOfRollCall(question)) {
            new Escalation(tx).startWait(question.scope().questionId(), question.to());
        }
    }

    @Override
    public void reached(QueuedText question, Report how) throws SQLException {
        if (!isOfRollCall(question)) {
            new Escalation(tx).reached(question, how);
        } else if (how != Report.TRIED) {
            new Escalation(tx).reached(question, how);
            new RollCall(tx).received(question);
        }
    }

    @Override
    public void notReached(QueuedText question) throws SQLException {
        if (isOfRollCall(question)) {
            new RollCall(tx).notReceived(question);
        } else {
            new Escalation(tx).notReached(question);
        }
    }

    @Override
    public void failed(QueuedText question, Report how, String cause) throws SQLException {
        new Escalation(tx).failed(question, how, cause);
    }

    @Override
    public void foundSilent(QueuedText text) throws SQLException {
        new Escalation(tx).foundSilent(text);
    }

    @Override
    public @Nullable Instant nextChange(boolean asksQuestions) throws SQLException {
        return SteadyClock.earlier(Silences.nextEnd(tx), asksQuestions ? new Escalation(tx).nextChange() : null);
    }

    @Override
    public void advance(boolean asksQuestions) throws SQLException {
        Silences.endThoseOver(tx);
        if (asksQuestions) {
            new Escalation(tx).advance();
        }
    }

    @Override
    public long lastStep() throws SQLException {
        return tx.number("SELECT max(id) FROM steps");
    }

    @Override
    public void tidy(Instant oldest) throws SQLException {
        new QuestionTable(tx).deleteEndedBefore(oldest);
        new AlarmTable(tx).deleteUnheardSince(oldest);
        for (long id : tx.numbers("SELECT id FROM questions WHERE " + TO_ERASE)) {
            tx.update("UPDATE questions SET text = '', subject = '', address = '', answer = '' WHERE id = ?", id);
            tx.update("DELETE FROM question_parts WHERE question_id = ?", id);
            tx.update("UPDATE asked SET words = NULL WHERE question_id = ?", id);
            tx.update("UPDATE steps SET detail = '' WHERE question_id = ?", id);
            tx.erasedWords();
        }
    }

    @Override
    public boolean hasWordsToErase() throws SQLException {
        return tx.has("questions WHERE " + TO_ERASE);
    }
}

package tms.feature.question;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import tms.feature.outbox.Outbox;
import tms.feature.store.Database;
import tms.feature.store.Sql;
import tms.link.LinkConfig;
import tms.system.MachineClock;
import tms.system.StateFolder;

/** The questions, as people look at them. {@link Escalation} moves them on. */
public final class QuestionStore implements Closeable {

    private final Database database;

    public QuestionStore(StateFolder folder, MachineClock clock) {
        this(folder, clock, Database.LOCK_WAIT);
    }

    /** The wait is for another process's lock. */
    public QuestionStore(StateFolder folder, MachineClock clock, Duration lockWait) {
        database = new Database(folder, clock, lockWait);
    }

    public Optional<Question> find(long id) throws IOException {
        if (!database.exists()) {
            return Optional.empty();
        }
        return database.read((sql, now) -> Question.find(sql, id, now));
    }

    /** Hands over the open questions, oldest first; or all, with those that have ended in the last 30 days. */
    public void list(boolean all, Consumer<Question> sink) throws IOException {
        if (!database.exists()) {
            return;
        }
        database.read((sql, now) -> {
            Sql.RowVisitor visitor = row -> {
                Question question = Question.read(row, now);
                if (all || question.isOpen()) {
                    sink.accept(question);
                }
                return true;
            };
            Instant oldest = all ? now.minus(Outbox.RETENTION) : now;
            sql.scan(
                    "SELECT * FROM questions WHERE coalesce(finished_ms, expires_ms) > ? ORDER BY id", visitor, oldest);
            return true;
        });
    }

    /** The steps of one question that follow a step. */
    public List<QuestionStep> stepsOf(long questionId, long afterStep) throws IOException {
        return database.read((sql, now) -> sql.rows(
                "SELECT * FROM steps WHERE question_id = ? AND id > ? ORDER BY id",
                QuestionStep::read,
                questionId,
                afterStep));
    }

    /** The steps by which a link's questions have ended, after a step. */
    public List<QuestionStep> endings(LinkConfig config, long afterStep) throws IOException {
        if (!database.exists()) {
            return List.of();
        }
        return database.read((sql, now) -> sql.rows(
                """
                SELECT steps.* FROM steps CROSS JOIN questions ON questions.id = question_id
                WHERE steps.id > ? AND kind = 'ended' AND link = ? AND cai = ? ORDER BY steps.id""",
                QuestionStep::read,
                afterStep,
                config.kind(),
                config.network().cai()));
    }

    @Override
    public void close() throws IOException {
        database.close();
    }
}

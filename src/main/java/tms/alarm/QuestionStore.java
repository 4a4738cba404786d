package tms.alarm;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import tms.link.LinkConfig;
import tms.outbox.Outbox;
import tms.outbox.QueuedText;
import tms.store.Database;
import tms.store.Sql;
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
        String query =
                "SELECT * FROM questions WHERE coalesce(finished_ms, expires_ms) > ? AND id > ? ORDER BY id LIMIT "
                        + Sql.PAGE_ROWS;
        Database.PageReader<Question> reader = (sql, now, afterId) ->
                sql.rows(query, row -> Question.read(row, now), all ? now.minus(Outbox.RETENTION) : now, afterId);
        database.list(reader, Question::id, question -> {
            if (all || question.isOpen()) {
                sink.accept(question);
            }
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

    /** The steps of a link's questions that follow a step. */
    public List<QuestionStep> stepsOf(LinkConfig config, long afterStep) throws IOException {
        if (!database.exists()) {
            return List.of();
        }
        String query = """
        SELECT steps.* FROM steps CROSS JOIN questions ON questions.id = question_id
        WHERE steps.id > ? AND link = ? AND cai = ? ORDER BY steps.id""";
        return database.read((sql, now) -> sql.rows(
                query,
                QuestionStep::read,
                afterStep,
                config.kind(),
                config.network().cai()));
    }

    /** The latest question that radios have shown with this number. */
    public Optional<Question> withNumber(long number) throws IOException {
        if (!database.exists()) {
            return Optional.empty();
        }
        return database.read((sql, now) ->
                Question.find(sql, sql.number("SELECT max(id) FROM questions WHERE number = ?", number), now));
    }

    /** The texts that a question has caused, oldest first. */
    public List<QueuedText> textsOf(long questionId) throws IOException {
        return database.read((sql, now) -> sql.rows(
                QueuedText.SELECT + "WHERE question_id = ? AND question_id <> 0 ORDER BY id",
                row -> QueuedText.read(row, now),
                questionId));
    }

    @Override
    public void close() throws IOException {
        database.close();
    }
}

package tms.alarm;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import tms.outbox.Outbox;
import tms.outbox.QueuedText;
import tms.store.Store;
import tms.store.Transaction;

/** The questions, as people look at them. {@link Escalation} moves them on. */
public final class Questions {
    private final Store store;

    public Questions(Store store) {
        this.store = store;
    }

    public Optional<Question> find(long id) throws IOException {
        return store.read(Optional.empty(), tx -> Question.find(tx, id));
    }

    /** The latest question that radios have shown with this number. */
    public Optional<Question> withNumber(long number) throws IOException {
        return store.read(
                Optional.empty(),
                tx -> Question.find(tx, tx.number("SELECT max(id) FROM questions WHERE number = ?", number)));
    }

    /** Hands over the open questions, oldest first; or all, with those that have ended in the last 30 days. */
    public void list(boolean all, Consumer<Question> sink) throws IOException {
        String query =
                "SELECT * FROM questions WHERE coalesce(finished_ms, expires_ms) > :now - ? AND id > ? ORDER BY id LIMIT "
                        + Transaction.PAGE_ROWS;
        Duration age = all ? Outbox.RETENTION : Duration.ZERO;
        store.list(
                (tx, afterId) -> tx.rows(query, row -> Question.read(row, tx.now()), age, afterId),
                Question::id,
                question -> {
                    if (all || question.isOpen()) {
                        sink.accept(question);
                    }
                });
    }

    /** The steps of one question that follow a step. */
    public List<QuestionStep> stepsOf(long questionId, long afterStep) throws IOException {
        return steps("question_id = ? AND steps.id > ?", questionId, afterStep);
    }

    /** The steps of the network's questions that follow a step. */
    public List<QuestionStep> stepsAfter(long step) throws IOException {
        return steps("steps.id > ? AND :network", step);
    }

    private List<QuestionStep> steps(String condition, Object... values) throws IOException {
        String query = "SELECT steps.* FROM steps CROSS JOIN questions ON questions.id = question_id WHERE " + condition
                + " ORDER BY steps.id";
        return store.read(List.of(), tx -> tx.rows(query, QuestionStep::read, values));
    }

    /** The texts that a question has caused, oldest first. */
    public List<QueuedText> textsOf(long questionId) throws IOException {
        return store.read(
                List.of(), tx -> QueuedText.where(tx, "question_id = ? AND question_id <> 0 ORDER BY id", questionId));
    }
}

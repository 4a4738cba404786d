package tms.alarm;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import tms.outbox.Outbox;
import tms.outbox.QueuedText;
import tms.store.Store;
import tms.store.Transaction;
import tms.strings.BadInputException;
import tms.strings.SafeText;

/** The questions, as people look at them. {@link Escalation} moves them on. */
public final class Questions {
    private final Store store;

    public Questions(Store store) {
        this.store = store;
    }

    public Optional<Question> find(long id) throws IOException {
        return store.read(Optional.empty(), tx -> Question.find(tx, id));
    }

    /** The question that a person means by a number, which is the one that radios show, or else an ID. */
    public Question named(long number) throws IOException {
        return store.read(Optional.<Question>empty(), tx -> Question.named(tx, number))
                .orElseThrow(() -> new BadInputException(
                        "there is no question #" + number + "; 'tms ask --list --all' shows the numbers"));
    }

    /** Reads a number as it is typed, with or without its #. */
    public static long parseNumber(String typed) {
        if (!typed.strip().matches("#?\\d{1,18}")) {
            throw new BadInputException(SafeText.quote(typed)
                    + " is not a question's number; give the one that the radio shows, such as 100");
        }
        return Long.parseLong(typed.strip().replace("#", ""));
    }

    public List<RollCall.Member> membersOf(Question rollCall) throws IOException {
        return store.read(List.of(), tx -> new RollCall(tx).members(rollCall.id()));
    }

    /** Hands over the questions that were raised in a period, oldest first: all that are kept, or only the open ones. */
    public void list(boolean all, Instant since, Instant until, Consumer<Question> sink) throws IOException {
        String kept =
                "(status = 'open' OR ?1) AND (coalesce(finished_ms, expires_ms) > :now - max(?2, coalesce(history_ms, 0)) OR silenced_until_ms)";
        String query = "SELECT * FROM questions WHERE " + kept
                + " AND asked_ms - asked_moved_ms >= ?3 AND asked_ms - asked_moved_ms < ?4 AND id > ?5 ORDER BY id LIMIT "
                + Transaction.PAGE_ROWS;
        store.list(
                (tx, afterId) -> tx.rows(
                        query, row -> Question.read(row, tx.now()), all, Outbox.RETENTION, since, until, afterId),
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

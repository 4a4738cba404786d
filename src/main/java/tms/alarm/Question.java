package tms.alarm;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tms.protocol.Target;
import tms.store.Transaction;
import tms.strings.Choices;

/**
 * A stored question.
 *
 * @param id what it is cancelled by
 * @param number what people answer it by
 * @param text as it was typed
 * @param turn the target whose turn it is, or was last
 */
public record Question(
        long id,
        int number,
        String text,
        List<Target> targets,
        Target turn,
        Status status,
        Times times,
        @Nullable Answer answer,
        @Nullable String key) {
    /** {@link Escalation} lists the transitions. */
    public enum Status {
        OPEN,
        ANSWERED,
        UNANSWERED,
        CANCELLED
    }

    /** A question's life. It is finished when it is answered, given up or cancelled. */
    public record Times(
            Instant asked, Instant expires, @Nullable Instant finished) {}

    /** What closed a question. */
    public record Answer(Target from, String text) {}

    /** Reads a question as it stands at a time, since only a listener records that one has expired. */
    public static Question read(ResultSet row, Instant now) throws SQLException {
        Status status = Choices.named(Status.values(), row.getString("status"));
        Instant expires = Instant.ofEpochMilli(row.getLong("expires_ms"));
        Instant finished = Transaction.time(row, "finished_ms");
        if (status == Status.OPEN && !expires.isAfter(now)) {
            status = Status.UNANSWERED;
            finished = expires;
        }

        Answer answer = status == Status.ANSWERED
                ? new Answer(Target.parse(row.getString("answerer")), row.getString("answer"))
                : null;
        return new Question(
                row.getLong("id"),
                row.getInt("number"),
                row.getString("text"),
                parseTargets(row.getString("targets")),
                Target.parse(row.getString("target")),
                status,
                new Times(Instant.ofEpochMilli(row.getLong("asked_ms")), expires, finished),
                answer,
                row.getString("key"));
    }

    static List<Target> parseTargets(String column) {
        return Stream.of(column.split(",", -1)).map(Target::parse).toList();
    }

    public static Optional<Question> find(Transaction tx, long id) throws SQLException {
        return tx.rows("SELECT * FROM questions WHERE id = ?", row -> read(row, tx.now()), id).stream()
                .findFirst();
    }

    public boolean isOpen() {
        return status == Status.OPEN;
    }

    /** The targets between commas, as they are typed. */
    public String targetList() {
        return targetList(targets);
    }

    static String targetList(List<Target> targets) {
        return targets.stream().map(Target::toString).collect(Collectors.joining(","));
    }
}

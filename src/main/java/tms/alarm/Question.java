package tms.alarm;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tms.message.Contacts;
import tms.protocol.Target;
import tms.store.Transaction;
import tms.strings.Choices;
import tms.strings.SafeText;
import tms.strings.Wording;

/**
 * A stored question.
 *
 * @param id what scripts know it by
 * @param number what people know it by
 * @param text as it was typed
 * @param turn the target whose turn it is, or was last
 * @param isRollCall whether every target must answer
 * @param isSilenced whether a silence has stopped it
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
        @Nullable String key,
        boolean isRollCall,
        boolean isSilenced) {
    /** {@link Escalation} lists the transitions. */
    public enum Status {
        OPEN,
        ANSWERED,
        UNANSWERED,
        CANCELLED
    }

    /**
     * A question's life, as it was recorded.
     *
     * @param finished when it was answered, given up or cancelled
     * @param elapsed the real time until then, whatever was done to the calendar
     * @param resolved when its alarm was over
     */
    public record Times(
            Instant asked,
            Instant expires,
            @Nullable Instant finished,
            @Nullable Duration elapsed,
            @Nullable Instant resolved) {}

    /**
     * What closed a question.
     *
     * @param from null if it was taken at the desk
     * @param name whose answer it was at the time; empty if they had no name, and null if that was not recorded
     */
    public record Answer(@Nullable Target from, @Nullable String name, String text) {
        public @Nullable String nameIn(Contacts contacts) {
            return from == null ? name : QuestionStep.nameOf(from, name, contacts);
        }

        /** A name if there is one, and otherwise the radio. */
        public String by(Contacts contacts) {
            return requireNonNullElse(nameIn(contacts), String.valueOf(from));
        }

        public String describe(Contacts contacts) {
            String who = from == null ? SafeText.line(by(contacts)) : Wording.party(from, nameIn(contacts));
            return text.isEmpty() ? who : who + ": " + SafeText.line(text);
        }
    }

    /** Reads a question as it stands at a time, since only a listener records that one has expired. */
    public static Question read(ResultSet row, Instant now) throws SQLException {
        Status status = Choices.named(Status.values(), row.getString("status"));
        Instant expires = Instant.ofEpochMilli(row.getLong("expires_ms"));
        Instant finished = Transaction.recordedTime(row, "finished");
        Duration elapsed =
                finished == null ? null : Duration.ofMillis(row.getLong("finished_ms") - row.getLong("asked_ms"));
        boolean isSilenced = status == Status.OPEN && row.getObject("silenced_until_ms") != null;
        if (status == Status.OPEN && !isSilenced && !expires.isAfter(now)) {
            status = Status.UNANSWERED;
            finished = expires;
        }
        String answerer = row.getString("answerer");
        Answer answer = status == Status.ANSWERED
                ? new Answer(
                        answerer == null ? null : Target.parse(answerer),
                        row.getString("answered_by"),
                        row.getString("answer"))
                : null;
        var times = new Times(
                requireNonNull(Transaction.recordedTime(row, "asked")),
                expires,
                finished,
                elapsed,
                Transaction.time(row, "resolved_ms"));
        return new Question(
                row.getLong("id"),
                row.getInt("number"),
                row.getString("text"),
                parseTargets(row.getString("targets")),
                Target.parse(row.getString("target")),
                status,
                times,
                answer,
                row.getString("key"),
                row.getBoolean("everyone"),
                isSilenced);
    }

    static List<Target> parseTargets(String column) {
        return Stream.of(column.split(",", -1)).map(Target::parse).toList();
    }

    public static Optional<Question> find(Transaction tx, long id) throws SQLException {
        return Optional.ofNullable(tx.first("SELECT * FROM questions WHERE id = ?", row -> read(row, tx.now()), id));
    }

    /** The latest question that radios have shown with this number, or else the one with this ID. */
    static Optional<Question> named(Transaction tx, long number) throws SQLException {
        long id = tx.number("SELECT max(id) FROM questions WHERE number = ?", number);
        return find(tx, id == 0 ? number : id);
    }

    /** The same for a log, which must not keep what people wrote. */
    public Question withoutWords() {
        Answer wordless = answer == null ? null : new Answer(answer.from, answer.name, "");
        return new Question(id, number, "", targets, turn, status, times, wordless, key, isRollCall, isSilenced);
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

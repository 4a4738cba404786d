package tms.alarm;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import tms.protocol.Target;
import tms.store.Transaction;
import tms.strings.Choices;
import tms.strings.Wording;
import tms.system.Log;

/**
 * Something that has happened to a question.
 *
 * @param id rises from step to step, over all questions
 * @param detail the cause of a refusal, the words of a radio, or those of the alarm; otherwise empty
 */
public record QuestionStep(long id, long questionId, Instant time, Kind kind, Target target, String detail) {
    private static final Log LOG = Log.of(QuestionStep.class);

    /** What has happened. */
    public enum Kind {
        /** The question has been stored. */
        RAISED,
        /** The target's turn has begun. */
        ASKING,
        DELIVERED,
        /** It has been transmitted to a target that gives no acknowledgement. */
        SENT,
        /** It has been transmitted to a radio that may give none. */
        TRIED,
        REJECTED,
        UNREACHABLE,
        SILENT,
        DECLINED,
        /** The target's wait is over. */
        NO_ANSWER,
        /** The radio has sent a text that is no answer. */
        UNCLEAR,
        /** The alarm has new words. */
        CHANGED,
        ENDED,
        /** The alarm is over. */
        RESOLVED
    }

    /** Stores a step, and returns its ID. */
    static long add(Transaction tx, long questionId, Kind kind, Target target, String detail) throws SQLException {
        LOG.debug("question ", questionId, ": ", Wording.key(kind), " ", target);
        return tx.number(
                "INSERT INTO steps (question_id, time_ms, kind, target, detail) VALUES (?, ?, ?, ?, ?) RETURNING id",
                questionId,
                tx.now(),
                Choices.name(kind),
                target.toString(),
                detail);
    }

    public static QuestionStep read(ResultSet row) throws SQLException {
        return new QuestionStep(
                row.getLong("id"),
                row.getLong("question_id"),
                Instant.ofEpochMilli(row.getLong("time_ms")),
                Choices.named(Kind.values(), row.getString("kind")),
                Target.parse(row.getString("target")),
                row.getString("detail"));
    }
}

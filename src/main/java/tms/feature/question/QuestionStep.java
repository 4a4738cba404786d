package tms.feature.question;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import tms.protocol.Target;
import tms.strings.Choices;

/**
 * Something that has happened to a question.
 *
 * @param id rises from step to step, over all questions
 * @param detail the cause of a refusal, or the words of a "no"; otherwise empty
 */
public record QuestionStep(long id, long questionId, Instant time, Kind kind, Target target, String detail) {
    /** What has happened. */
    public enum Kind {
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
        ENDED
    }

    static QuestionStep read(ResultSet row) throws SQLException {
        return new QuestionStep(
                row.getLong("id"),
                row.getLong("question_id"),
                Instant.ofEpochMilli(row.getLong("time_ms")),
                Choices.named(Kind.values(), row.getString("kind")),
                Target.parse(row.getString("target")),
                row.getString("detail"));
    }
}

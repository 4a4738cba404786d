package tms.alarm;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import tms.message.Contacts;
import tms.protocol.Target;
import tms.store.Transaction;
import tms.strings.Choices;
import tms.strings.Wording;
import tms.system.Log;

/**
 * Something that has happened to a question.
 *
 * @param id rises from step to step, over all questions
 * @param name the target's at the time; empty if it had none, and null if that was not recorded
 * @param detail the cause of a refusal, the words of a radio, or those of the alarm; otherwise empty
 */
public record QuestionStep(
        long id,
        long questionId,
        Instant time,
        Kind kind,
        Target target,
        @Nullable String name,
        String detail) {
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
        /** A member of a roll call has answered. */
        COUNTED,
        /** A member of a roll call has sent other words. */
        REPLIED,
        /** Those who are missing from a roll call are asked, and the detail says how many. */
        CALLING,
        SILENCED,
        /** The alarm has new words. */
        CHANGED,
        ENDED,
        /** The alarm is over. */
        RESOLVED
    }

    /** Stores a step, with the name that its target had when the question was asked, and returns its ID. */
    static long add(Transaction tx, long questionId, Kind kind, Target target, String detail) throws SQLException {
        LOG.debug("question ", questionId, ": ", Wording.key(kind), " ", target);
        return tx.number("""
        INSERT INTO steps (question_id, time_ms, kind, target, name, detail)
        VALUES (?1, :now, ?2, ?3, (SELECT name FROM question_targets WHERE question_id = ?1 AND target = ?3), ?4) RETURNING id""", questionId, Choices.name(kind), target.toString(), detail);
    }

    /** The same for a log, which must not keep what people wrote. */
    public QuestionStep withoutWords() {
        return new QuestionStep(
                id,
                questionId,
                time,
                kind,
                target,
                name,
                kind == Kind.CALLING || kind == Kind.UNREACHABLE ? detail : "");
    }

    public @Nullable String nameIn(Contacts contacts) {
        return nameOf(target, name, contacts);
    }

    /** Today's contacts stand in only where no name was recorded. */
    static @Nullable String nameOf(Target target, @Nullable String recorded, Contacts contacts) {
        if (recorded == null) {
            return contacts.name(target);
        }
        return recorded.isEmpty() ? null : recorded;
    }

    public static QuestionStep read(ResultSet row) throws SQLException {
        return new QuestionStep(
                row.getLong("id"),
                row.getLong("question_id"),
                Instant.ofEpochMilli(row.getLong("time_ms")),
                Choices.named(Kind.values(), row.getString("kind")),
                Target.parse(row.getString("target")),
                row.getString("name"),
                row.getString("detail"));
    }
}

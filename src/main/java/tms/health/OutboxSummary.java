package tms.health;

import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.alarm.Question;
import tms.alarm.QuestionStep;
import tms.alarm.Silence;
import tms.outbox.QueuedText;
import tms.store.Transaction;
import tms.system.TroubleRecord;

/**
 * What the store holds just now.
 *
 * @param oldest the age of the text that has waited longest
 * @param lines the targets whose texts have waited longest
 * @param questions the oldest of the open ones
 * @param unanswered how many questions have gone unanswered in the last hour
 * @param lost the texts that were given up or rejected in that time, if any were
 * @param replies the other words that members of roll calls have sent in that time, newest first
 */
public record OutboxSummary(
        long waiting,
        Duration oldest,
        List<Line> lines,
        long openQuestions,
        List<Question> questions,
        long unanswered,
        @Nullable Line lost,
        @Nullable QueuedText lastSent,
        List<Silence> silences,
        List<QuestionStep> replies) {
    static final OutboxSummary EMPTY =
            new OutboxSummary(0, Duration.ZERO, List.of(), 0, List.of(), 0, null, null, List.of(), List.of());

    private static final int SHOWN = 3;
    private static final String HOUR_AGO = ":now - " + TroubleRecord.LASTS.toMillis();

    /** An unconfirmed text has an error only to say that its radio was there, and so has most likely shown it. */
    private static final String LOST =
            "(status IN ('expired', 'rejected') OR status = 'unconfirmed' AND error IS NULL)";

    /** Some texts, such as those that wait for one target. */
    public record Line(long count, QueuedText first) {}

    static OutboxSummary read(Transaction tx) throws SQLException {
        String waits = " WHERE status = 'queued' AND expires_ms > :now AND :network";
        List<Line> lines = lines(tx, "texts INDEXED BY waiting" + waits + " GROUP BY target ORDER BY 2 LIMIT " + SHOWN);
        // A text also expires while nothing runs that could record it.
        List<Line> lost = lines(
                tx,
                "(SELECT id FROM texts WHERE finished_ms > " + HOUR_AGO
                        + "  AND " + LOST + " AND NOT cancelled AND :network"
                        + " UNION ALL SELECT id FROM texts WHERE status = 'queued' AND expires_ms BETWEEN " + HOUR_AGO
                        + " AND :now AND NOT cancelled AND NOT (pings AND tries) AND :network)");
        String open = " FROM questions WHERE status = 'open' AND expires_ms > :now AND :network";

        String expired =
                "SELECT count(*) FROM questions WHERE status = 'open' AND silenced_until_ms IS NULL AND expires_ms BETWEEN "
                        + HOUR_AGO + " AND :now AND :network";
        String givenUp = "SELECT count(*) FROM questions WHERE finished_ms > " + HOUR_AGO
                + " AND status = 'unanswered' AND :network";
        String replies =
                "SELECT steps.* FROM steps CROSS JOIN questions ON questions.id = question_id WHERE kind = 'replied' AND time_ms BETWEEN "
                        + HOUR_AGO + " AND :now + 60000 AND :network ORDER BY time_ms DESC LIMIT 20";
        String sent =
                "WHERE finished_ms <= :now AND status IN ('delivered', 'sent', 'unconfirmed') AND :network ORDER BY finished_ms DESC LIMIT 1";
        return new OutboxSummary(
                tx.number("SELECT count(*) FROM texts" + waits),
                lines.isEmpty() ? Duration.ZERO : lines.get(0).first.times().age(),
                lines,
                tx.number("SELECT count(*)" + open),
                tx.rows("SELECT *" + open + " ORDER BY id LIMIT " + SHOWN, row -> Question.read(row, tx.now())),
                tx.number(expired) + tx.number(givenUp),
                lost.isEmpty() ? null : lost.get(0),
                tx.first(QueuedText.SELECT + sent, row -> QueuedText.read(row, tx.now())),
                Silence.inForce(tx),
                tx.rows(replies, QuestionStep::read));
    }

    private static List<Line> lines(Transaction tx, String rows) throws SQLException {
        List<Line> lines = new ArrayList<>();
        for (long[] line :
                tx.rows("SELECT count(*), min(id) FROM " + rows, row -> new long[] {row.getLong(1), row.getLong(2)})) {
            QueuedText first = QueuedText.find(tx, line[1]);
            if (first != null) {
                lines.add(new Line(line[0], first));
            }
        }
        return lines;
    }
}

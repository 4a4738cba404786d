package tms.health;

import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.alarm.Question;
import tms.link.LinkConfig;
import tms.outbox.QueuedText;
import tms.store.Sql;

/**
 * What the store holds just now.
 *
 * @param oldest the age of the text that has waited longest
 * @param lines the targets whose texts have waited longest
 * @param questions the oldest of the open ones
 * @param unanswered how many questions have gone unanswered in the last hour
 */
public record OutboxSummary(
        long waiting,
        Duration oldest,
        List<Line> lines,
        long openQuestions,
        List<Question> questions,
        long unanswered,
        @Nullable QueuedText lastSent) {
    static final OutboxSummary EMPTY = new OutboxSummary(0, Duration.ZERO, List.of(), 0, List.of(), 0, null);

    private static final int SHOWN = 3;
    private static final Duration LATELY = Duration.ofHours(1);

    /** A condition for the rows of one link, or of all if the first value is null. */
    private static final String OF_LINK = "(?1 IS NULL OR link = ?1 AND cai = ?2)";

    /** The texts that wait for one target. */
    public record Line(long count, QueuedText first) {}

    /** With no link, it is of all. */
    static OutboxSummary read(Sql sql, Instant now, @Nullable LinkConfig link) throws SQLException {
        @Nullable
        Object[] values = {
            link == null ? null : link.kind(), link == null ? 0 : link.network().cai(), now
        };
        String waits = " WHERE status = 'queued' AND expires_ms > ?3 AND " + OF_LINK;
        List<Line> lines = new ArrayList<>();
        for (long[] line : sql.rows(
                "SELECT count(*), min(id) FROM texts INDEXED BY waiting" + waits + " GROUP BY target ORDER BY 2 LIMIT "
                        + SHOWN,
                row -> new long[] {row.getLong(1), row.getLong(2)},
                values)) {
            QueuedText first = QueuedText.find(sql, line[1], now);
            if (first != null) {
                lines.add(new Line(line[0], first));
            }
        }
        String open = " FROM questions WHERE status = 'open' AND expires_ms > ?3 AND " + OF_LINK;
        String since = "?3 - " + LATELY.toMillis();
        String expired = "SELECT count(*) FROM questions WHERE status = 'open' AND expires_ms BETWEEN " + since
                + " AND ?3 AND " + OF_LINK;
        String givenUp = "SELECT count(*) FROM questions WHERE finished_ms > " + since
                + " AND status = 'unanswered' AND " + OF_LINK;
        String sent = "WHERE finished_ms <= ?3 AND status IN ('delivered', 'sent', 'unconfirmed') AND " + OF_LINK
                + " ORDER BY finished_ms DESC LIMIT 1";
        return new OutboxSummary(
                sql.number("SELECT count(*) FROM texts" + waits, values),
                lines.isEmpty()
                        ? Duration.ZERO
                        : Duration.between(lines.get(0).first.times().queued(), now),
                lines,
                sql.number("SELECT count(*)" + open, values),
                sql.rows("SELECT *" + open + " ORDER BY id LIMIT " + SHOWN, row -> Question.read(row, now), values),
                sql.number(expired, values) + sql.number(givenUp, values),
                sql.first(QueuedText.SELECT + sent, row -> QueuedText.read(row, now), values));
    }
}

package tms.outbox;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.protocol.Ipv4;
import tms.protocol.Target;
import tms.station.Outcome;
import tms.strings.Wording;

/** What is due for one set of radios, and the record of each try. Only the first text to each target has a time. */
final class DeliveryStore {
    /** The urgency of a text that has been tried, until its radio is heard. */
    static final int YIELDING = -1;

    static final int MOST_URGENT = 2;

    private static final Duration FIRST_PAUSE = Duration.ofMinutes(1);
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(30);

    private final Database database;
    private final Scope scope;

    DeliveryStore(Database database, Scope scope) {
        this.database = database;
        this.scope = scope;
    }

    List<Long> due(int urgency, Instant now, int most) throws IOException {
        return database.rows(
                "SELECT id FROM texts WHERE " + Scope.MATCHES
                        + " AND urgency = ?4 AND due_ms <= ?5 ORDER BY due_ms, id LIMIT ?6",
                row -> row.getLong(1),
                scope.and(urgency, now, most));
    }

    List<Long> expired(Instant now) throws IOException {
        return database.rows(
                "SELECT id FROM texts INDEXED BY expiring WHERE status = 'queued' AND expires_ms <= ?4 AND "
                        + Scope.MATCHES,
                row -> row.getLong(1),
                scope.and(now));
    }

    /** A time at which it is worth looking again: when the next text is due or expires, if any waits. */
    @Nullable
    Instant next(Instant now) throws IOException {
        long next =
                database.number("SELECT min(expires_ms) FROM texts WHERE status = 'queued' AND expires_ms > ?", now);
        for (int urgency = YIELDING; urgency <= MOST_URGENT; urgency++) {
            long due = database.number(
                    "SELECT min(due_ms) FROM texts WHERE " + Scope.MATCHES + " AND urgency = ?4 AND due_ms > ?5",
                    scope.and(urgency, now));
            next = due == 0 ? next : Math.min(next, due);
        }
        return next == 0 ? null : Instant.ofEpochMilli(next);
    }

    boolean isEmpty() throws IOException {
        return database.number(
                        "SELECT EXISTS (SELECT 1 FROM texts WHERE status = 'queued' AND " + Scope.MATCHES + ")",
                        scope.and())
                == 0;
    }

    /** Whether a text has ended badly since a time, whoever delivered it. */
    boolean hasFailedSince(Instant time) throws IOException {
        return database.number(
                        "SELECT EXISTS (SELECT 1 FROM texts WHERE finished_ms >= ?4 AND status NOT IN ('delivered', 'sent', 'cancelled') AND "
                                + Scope.MATCHES + ")",
                        scope.and(time))
                != 0;
    }

    @Nullable
    QueuedText get(long id) throws IOException {
        List<QueuedText> found = database.rows("SELECT * FROM texts WHERE id = ?", QueuedText::read, id);
        return found.isEmpty() ? null : found.get(0);
    }

    /** Records a try as it starts, with the time of the next, so that a process that keeps dying floods nobody. */
    void tried(QueuedText text, @Nullable Integer seq, Instant now) throws IOException {
        Duration pause = FIRST_PAUSE.multipliedBy(1L << Math.min(text.tries(), 10));
        write(
                "UPDATE texts SET tries = ?, seq = ?, urgency = ?, tried_ms = ?, due_ms = iif(status = 'queued', ?, NULL) WHERE id = ?",
                text.tries() + 1,
                seq,
                YIELDING,
                now,
                now.plus(pause.compareTo(LONGEST_PAUSE) < 0 ? pause : LONGEST_PAUSE),
                text.id());
    }

    /** Records a try that has failed, or that never began. After a fault on this machine there is a pause either way. */
    void failed(QueuedText text, Outcome outcome, Instant now) throws IOException {
        write(
                "UPDATE texts SET tries = ?, error = ?, due_ms = max(due_ms, ?) WHERE id = ?",
                text.tries() + Math.min(1, outcome.attempts()),
                outcome.error(),
                outcome.localFault() ? now.plus(FIRST_PAUSE) : Instant.EPOCH,
                text.id());
    }

    /** What a radio has got stands, even if the text was cancelled a moment too late. */
    void finished(long id, Outcome outcome, Instant now) throws IOException {
        write(
                "UPDATE texts SET status = ?, station = ?, error = ?, finished_ms = ? WHERE id = ?",
                Wording.key(outcome.status()),
                outcome.station() == 0 ? null : Ipv4.format(outcome.station()),
                outcome.error(),
                now,
                id);
    }

    void expire(List<Long> ids, Instant now) throws IOException {
        database.transaction(false, () -> {
            for (long id : ids) {
                database.update(
                        "UPDATE texts SET status = 'expired', finished_ms = expires_ms WHERE id = ? AND status = 'queued' AND expires_ms <= ?",
                        id,
                        now);
            }
            return true;
        });
    }

    /** Makes the texts for a radio and its devices due, if they were tried before it was heard. Returns their IDs. */
    List<Long> wake(Target radio, Instant heard, Instant now) throws IOException {
        List<Long> woken = new ArrayList<>();
        for (String target : List.of(radio.toString(), "pc:" + radio, "bt:" + radio)) {
            for (QueuedText text : database.rows(
                    "SELECT * FROM (SELECT * FROM texts WHERE status = 'queued' AND " + Scope.MATCHES
                            + " AND target = ?4 ORDER BY id LIMIT 1)"
                            + " WHERE tried_ms <= ?5 AND coalesce(woken_ms, 0) <= ?6",
                    QueuedText::read,
                    scope.and(target, heard, now.minus(FIRST_PAUSE)))) {
                write(
                        "UPDATE texts SET woken_ms = ?, urgency = ?, due_ms = iif(status = 'queued', queued_ms, NULL) WHERE id = ?",
                        now,
                        text.service().urgency(),
                        text.id());
                woken.add(text.id());
            }
        }
        return woken;
    }

    private void write(String sql, @Nullable Object... values) throws IOException {
        database.transaction(false, () -> database.update(sql, values));
    }
}

package tms.alarm;

import static java.util.Objects.requireNonNullElse;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import tms.outbox.TextTable;
import tms.protocol.Target;
import tms.station.RecentlySent;
import tms.store.Transaction;
import tms.strings.Choices;

/** What each recipient was last sent and shown of an alarm, within its caller's transaction. */
final class Screens {
    /**
     * One recipient's row.
     *
     * @param texts the IDs of the last text's parts
     */
    record Row(long id, List<Long> texts, AlarmRules.Screen screen) {
        static final Row BLANK = new Row(0, List.of(), AlarmRules.Screen.BLANK);
    }

    /** An all-clear that is only sent may yet be refused, or turn out to have met a radio that was off. */
    private static final String SELECT = """
        SELECT screens.*, texts.digest, texts.kind = 'text' AS fired, :now - shown_ms AS shown_ago,
          told OR texts.status = 'sent' AND (texts.again_ms IS NOT NULL OR shown_ms > :now - ?3) AS is_told,
          CASE
            WHEN last_text = 0 THEN 'none'
            WHEN texts.status = 'held' THEN 'held'
            WHEN texts.expires_ms <= :now THEN 'ended'
            WHEN texts.status = 'queued' OR summary.tries THEN 'waits'
            WHEN summary.id THEN 'folded'
            ELSE 'ended'
          END AS last
        FROM screens LEFT JOIN texts ON texts.id = last_text
          LEFT JOIN texts AS summary ON summary.id = (SELECT part_of FROM texts WHERE id = first_text)
        """;

    private final Transaction tx;

    Screens(Transaction tx) {
        this.tx = tx;
    }

    Row find(long alarmId, Target target, long digest) throws SQLException {
        String ofWords =
                "WHERE last_text IN (SELECT id FROM texts WHERE target = ?1 AND digest = ?2) AND +alarm_id = 0";
        String ofAlarm = "WHERE screens.target = ?1 AND alarm_id = ?2";
        Row row = tx.first(
                SELECT + (alarmId == 0 ? ofWords : ofAlarm),
                found -> read(found, digest),
                target.toString(),
                alarmId == 0 ? digest : alarmId,
                RecentlySent.WINDOW);
        return requireNonNullElse(row, Row.BLANK);
    }

    private static Row read(ResultSet row, long digest) throws SQLException {
        long last = row.getLong("last_text");
        List<Long> texts = last == 0
                ? List.of()
                : LongStream.rangeClosed(row.getLong("first_text"), last)
                        .boxed()
                        .toList();
        Duration shownAgo = row.getObject("shown_ago") == null ? null : Duration.ofMillis(row.getLong("shown_ago"));
        var screen = new AlarmRules.Screen(
                Choices.named(AlarmRules.Last.values(), row.getString("last")),
                row.getBoolean("fired"),
                row.getLong("digest") == digest,
                row.getBoolean("is_told"),
                shownAgo);
        return new Row(row.getLong("id"), texts, screen);
    }

    /** All who have a row for an alarm, in the order in which they came to it. */
    List<Target> of(long alarmId) throws SQLException {
        return tx.rows(
                "SELECT target FROM screens WHERE alarm_id = ? ORDER BY id",
                row -> Target.parse(row.getString(1)),
                alarmId);
    }

    /**
     * A recipient has one last word under a key, however the targets were written. So an alarm takes over its row from others
     * with that key, unless they have a question or alerts of their own.
     */
    void takeOver(long alarmId, String key, Target target) throws SQLException {
        String foreign = """
        SELECT alarm_id FROM screens JOIN alarms ON alarms.id = alarm_id
        WHERE screens.key = ? AND target = ? AND alarm_id <> ? AND alarms.link = :link AND alarms.cai = :cai
           AND question_id = 0""";
        for (long other : tx.numbers(foreign, key, target.toString(), alarmId)) {
            Row theirs = find(other, target, 0);
            Row own = find(alarmId, target, 0);
            new TextTable(tx).cancelAll(own.texts);
            delete(own);
            tx.update(
                    "UPDATE screens SET alarm_id = ?, told = ? WHERE id = ?",
                    alarmId,
                    theirs.screen.isTold() || own.screen.isTold(),
                    theirs.id);
            tx.update(
                    "DELETE FROM alarms WHERE id = ?1 AND NOT EXISTS (SELECT 1 FROM screens WHERE alarm_id = ?1)",
                    other);
        }
    }

    /** Notes a recipient's new last text. The key is given only if another alarm may take the row over. */
    void put(
            Row before,
            long alarmId,
            @Nullable String key,
            Target target,
            List<Long> texts,
            long digest,
            boolean isTold)
            throws SQLException {
        long last = texts.get(texts.size() - 1);
        tx.update("UPDATE texts SET digest = NULL WHERE id = (SELECT last_text FROM screens WHERE id = ?)", before.id);
        tx.update("UPDATE texts SET digest = ? WHERE id = ?", digest, last);
        tx.update(
                "REPLACE INTO screens (id, link, cai, alarm_id, key, target, first_text, last_text, told) VALUES (nullif(?, 0), :link, :cai, ?, ?, ?, ?, ?, ?)",
                before.id,
                alarmId,
                key,
                target.toString(),
                texts.get(0),
                last,
                isTold);
    }

    /** Takes back what waits for a recipient, and forgets one that is owed nothing. */
    void withdraw(Row row) throws SQLException {
        new TextTable(tx).cancelAll(row.texts);
        if (row.screen.isTold()) {
            tx.update(
                    "UPDATE screens SET first_text = 0, last_text = 0, told = 1, shown_ms = NULL WHERE id = ?", row.id);
        } else {
            delete(row);
        }
    }

    private void delete(Row row) throws SQLException {
        tx.update("DELETE FROM screens WHERE id = ?", row.id);
    }

    /** A target has had a turn of the alarm's question. */
    void asked(long questionId, Target target) throws SQLException {
        long alarmId = tx.number("SELECT alarm_id FROM questions WHERE id = ?", questionId);
        if (alarmId != 0
                && tx.update(
                                "UPDATE screens SET told = 1 WHERE alarm_id = ? AND target = ?",
                                alarmId,
                                target.toString())
                        == 0) {
            tx.update(
                    "INSERT INTO screens (link, cai, alarm_id, target, told) SELECT link, cai, id, ?, 1 FROM alarms WHERE id = ?",
                    target.toString(),
                    alarmId);
        }
    }

    /** After an all-clear that names no alarm, nothing that a target has been shown counts as its last word. */
    void endCoolDowns(Target target) throws SQLException {
        tx.update(
                "UPDATE texts INDEXED BY cooling SET digest = NULL WHERE digest IS NOT NULL AND target = ? AND :network",
                target.toString());
        tx.update(
                "UPDATE questions INDEXED BY cooling_questions SET cooling_ms = 0 WHERE cooling_ms IS NOT 0 AND resolved_ms IS NULL AND :network"
                        + " AND EXISTS (SELECT 1 FROM asked WHERE question_id = questions.id AND target = ?)",
                target.toString());
    }
}

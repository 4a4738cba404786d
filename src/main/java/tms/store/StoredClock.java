package tms.store;

import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.system.Log;
import tms.system.MachineClock;

/**
 * Keeps the deadlines true when the calendar is stepped, so that ages and waits are real elapsed time. What is shown as
 * the time of an event stays as it was recorded.
 *
 * <p>The table {@code clock} holds one reading of the calendar and the uptime, and counts the machine's boots. Each
 * text notes the boot in which it was stored. If the calendar has since moved more or less than the uptime, this boot's
 * times are moved by the difference. Of other times, only those that lie in the future are known to be wrong.
 */
public final class StoredClock {

    private static final Log LOG = Log.of(StoredClock.class);

    /** The uptime is told in hundredths of a second, and the two clocks are not read at quite the same moment. */
    private static final long TOLERANCE_MILLIS = 250;

    private final MachineClock clock;

    StoredClock(MachineClock clock) {
        this.clock = clock;
    }

    public static long boot(Transaction tx) throws SQLException {
        return tx.number("SELECT boot FROM clock");
    }

    /** The time, unless the stored times need {@link #align} first. */
    @Nullable
    Instant nowIfAligned(Transaction tx) throws SQLException {
        MachineClock.Reading stored = stored(tx);
        MachineClock.Reading now = clock.read();
        if (isAligned(stored, now)) {
            return millis(now);
        }
        return null;
    }

    /** Corrects the stored times, within a transaction, and returns the time. */
    Instant align(Transaction tx) throws SQLException {
        MachineClock.Reading stored = stored(tx);
        MachineClock.Reading now = clock.read();
        boolean aligned = isAligned(stored, now);
        if (!aligned) {
            if (isSameBoot(stored, now)) {
                moveThisBoot(tx, step(stored, now));
            } else if (now.hasUptime()) {
                tx.execute("UPDATE clock SET boot = boot + 1");
            }
            pullBackFromFuture(tx, millis(now));
        }
        // Without an uptime, a step back shows only against the latest time that was stored.
        if (!aligned || !now.hasUptime()) {
            tx.update(
                    "UPDATE clock SET boot_id = ?, uptime_ms = ?, calendar_ms = ?",
                    now.bootId(),
                    now.uptime().toMillis(),
                    now.calendar());
        }
        return millis(now);
    }

    private static Instant millis(MachineClock.Reading reading) {
        return Instant.ofEpochMilli(reading.calendar().toEpochMilli());
    }

    /**
     * The stored reading must be read before the machine's clock, or another process's newer reading would look like a
     * step.
     */
    private static MachineClock.Reading stored(Transaction tx) throws SQLException {
        List<MachineClock.Reading> readings = tx.rows(
                "SELECT calendar_ms, boot_id, uptime_ms FROM clock",
                row -> new MachineClock.Reading(
                        Instant.ofEpochMilli(row.getLong(1)), row.getString(2), Duration.ofMillis(row.getLong(3))));
        if (readings.isEmpty()) {
            throw new SQLException("the table clock is empty", null, Sqlite.CORRUPT);
        }
        return readings.get(0);
    }

    private static boolean isAligned(MachineClock.Reading stored, MachineClock.Reading now) {
        if (now.hasUptime()) {
            return isSameBoot(stored, now) && Math.abs(step(stored, now)) < TOLERANCE_MILLIS;
        }
        return !stored.hasUptime() && !now.calendar().isBefore(stored.calendar());
    }

    /** A container that is restarted may keep its boot ID and start its uptime afresh. */
    private static boolean isSameBoot(MachineClock.Reading stored, MachineClock.Reading now) {
        return now.hasUptime()
                && now.bootId().equals(stored.bootId())
                && now.uptime().compareTo(stored.uptime()) >= 0;
    }

    private static long step(MachineClock.Reading stored, MachineClock.Reading now) {
        return Duration.between(stored.calendar(), now.calendar())
                .minus(now.since(stored))
                .toMillis();
    }

    /** The wait for a next try is moved whichever boot its text is from, since this boot has been counting it. */
    private static void moveThisBoot(Transaction tx, long step) throws SQLException {
        LOG.debug("the calendar has been stepped by ", step, " ms, so the outbox's times move with it");
        tx.update(
                "UPDATE texts SET queued_ms = queued_ms + ?1, queued_moved_ms = queued_moved_ms + ?1, expires_ms = expires_ms + ?1,"
                        + " finished_moved_ms = finished_moved_ms + iif(finished_ms IS NULL, 0, ?1), again_ms = again_ms + ?1,"
                        + " finished_ms = finished_ms + ?1, erase_ms = erase_ms + ?1 WHERE boot = :boot",
                step);
        tx.update(
                "UPDATE deliveries SET due_ms = due_ms + ?1, tried_ms = tried_ms + ?1, woken_ms = woken_ms + ?1", step);
        tx.update("UPDATE claims SET until_ms = until_ms + ?", step);
        tx.update("UPDATE radios SET present_ms = present_ms + ?", step);

        tx.update(
                "UPDATE questions SET asked_ms = asked_ms + ?1, asked_moved_ms = asked_moved_ms + ?1, expires_ms = expires_ms + ?1,"
                        + " finished_moved_ms = finished_moved_ms + iif(finished_ms IS NULL, 0, ?1), cooling_ms = iif(cooling_ms = 0, 0, cooling_ms + ?1),"
                        + " finished_ms = finished_ms + ?1"
                        + " WHERE boot = :boot",
                step);
        tx.update(
                "UPDATE questions SET wait_ends_ms = wait_ends_ms + ?1, changed_ms = changed_ms + ?1, change_due_ms = change_due_ms + ?1,"
                        + " silenced_until_ms = silenced_until_ms + ?1" + " WHERE status = 'open'",
                step);
        tx.update("UPDATE received SET received_ms = received_ms + ?", step);
        tx.update("UPDATE screens SET shown_ms = shown_ms + ?", step);
        tx.update("UPDATE alarms SET notified_ms = notified_ms + ?", step);
        tx.update("UPDATE silences SET until_ms = until_ms + ?", step);
        tx.update("UPDATE history SET keep_until_ms = keep_until_ms + ?1 WHERE boot = :boot", step);
        tx.update("UPDATE tasks SET received_ms = received_ms + ? WHERE boot = :boot", step);
    }

    /** What is pulled back joins this boot, so that a later step forward does not expire it. */
    private static void pullBackFromFuture(Transaction tx, Instant now) throws SQLException {
        tx.execute(
                "CREATE TEMP TABLE IF NOT EXISTS future (text_id INTEGER PRIMARY KEY, ahead INTEGER); DELETE FROM future");
        tx.update("""
                INSERT INTO future
                SELECT text_id, max(max(queued_ms, coalesce(tried_ms, queued_ms))) - ? AS ahead
                FROM deliveries JOIN texts ON texts.id = text_id GROUP BY text_id HAVING ahead > 0""", now);
        tx.update(
                "UPDATE texts SET queued_ms = queued_ms - ahead, queued_moved_ms = queued_moved_ms - ahead, expires_ms = expires_ms - ahead, boot = :boot FROM future WHERE future.text_id = texts.id");
        tx.execute("""
                UPDATE deliveries SET due_ms = due_ms - ahead, tried_ms = tried_ms - ahead, woken_ms = NULL
                FROM future WHERE future.text_id = deliveries.text_id;
                UPDATE claims SET until_ms = until_ms - ahead FROM future WHERE future.text_id = claims.text_id""");
        tx.update("UPDATE deliveries SET due_ms = ?1 WHERE tried_ms IS NULL AND due_ms > ?1", now);
        tx.update("UPDATE tasks SET received_ms = ?1, boot = :boot WHERE received_ms > ?1", now);
        tx.update("UPDATE screens SET shown_ms = ?1 WHERE shown_ms > ?1", now);
        tx.update("UPDATE questions SET cooling_ms = ?1 WHERE cooling_ms > ?1", now);
        tx.update("UPDATE received SET received_ms = ?1 WHERE received_ms > ?1", now);
        tx.update(
                "UPDATE questions SET expires_ms = expires_ms - asked_ms + ?1, asked_moved_ms = asked_moved_ms + ?1 - asked_ms, asked_ms = ?1, boot = :boot WHERE status = 'open' AND asked_ms > ?1",
                now);
        tx.update(
                "UPDATE questions SET wait_ends_ms = min(wait_ends_ms, ?1 + wait_ms), changed_ms = min(changed_ms, ?1),"
                        + " change_due_ms = min(change_due_ms, ?1 + 60000) WHERE status = 'open'",
                now);
    }
}

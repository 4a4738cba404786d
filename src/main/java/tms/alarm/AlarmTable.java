package tms.alarm;

import static java.util.Objects.requireNonNull;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tms.protocol.Target;
import tms.store.Transaction;
import tms.system.Sha256;

/** The alarms that have a key, with their alerts, within its caller's transaction. */
final class AlarmTable {
    /**
     * An alarm as it stands.
     *
     * @param unlisted how many alerts fire that are not known by name
     * @param questionId its latest question since it began to fire, or 0
     */
    record Row(
            long id,
            String key,
            String origin,
            boolean fires,
            String words,
            int unlisted,
            long questionId,
            Instant notified) {}

    /**
     * What tells an alarm from others, besides its alerts. Either form of its targets will do.
     *
     * @param audience the targets as they were written
     * @param recipients a checksum of whom those stand for
     */
    record Identity(String key, String audience, long recipients) {
        static Identity of(String key, String audience, Collection<Target> recipients) {
            return new Identity(
                    key,
                    audience,
                    Sha256.checksum(
                            recipients.stream().map(Target::toString).sorted().collect(Collectors.joining(","))));
        }
    }

    private final Transaction tx;

    AlarmTable(Transaction tx) {
        this.tx = tx;
    }

    /** The alarm that a notification is about; null if it is a new one. */
    @Nullable
    Row find(Identity identity, @Nullable AlertSet listed, Firings firings) throws SQLException {
        Row latestFiring = latest(identity, true);
        if (listed == null) {
            return latestFiring == null ? latest(identity, false) : latestFiring;
        }
        Row sharing = sharingAlerts(identity, listed.origin(), firings);
        if (sharing != null) {
            return sharing;
        }
        // A sender that leaves alerts out may list quite others each time.
        if (latestFiring != null
                && isOfOrigin(latestFiring, listed.origin())
                && (listed.truncated() + latestFiring.unlisted > 0
                        || !tx.has("alerts WHERE alarm_id = ?", latestFiring.id))) {
            return latestFiring;
        }
        Row latestEnded = latest(identity, false);
        return latestEnded != null && isOfOrigin(latestEnded, listed.origin()) ? latestEnded : null;
    }

    private static boolean isOfOrigin(Row alarm, String origin) {
        return alarm.origin.isEmpty() || origin.isEmpty() || alarm.origin.equals(origin);
    }

    @Nullable
    Row latest(Identity identity, boolean fires) throws SQLException {
        String query = """
        SELECT * FROM alarms WHERE id IN (
          (SELECT max(id) FROM alarms WHERE key = ?1 AND audience = ?2 AND fires = ?4 AND :network),
          (SELECT max(id) FROM alarms WHERE key = ?1 AND recipients = ?3 AND fires = ?4 AND :network)
        ) ORDER BY id DESC""";
        return tx.first(query, AlarmTable::read, identity.key, identity.audience, identity.recipients, fires);
    }

    /** Two sites may have an alert with the same labels, but only a pair of senders that watch one site share its start. */
    private @Nullable Row sharingAlerts(Identity identity, String origin, Firings firings) throws SQLException {
        var listed = new StringJoiner(",", "[", "]");
        firings.byFingerprint()
                .forEach((fingerprint, firing) -> listed.add("[" + fingerprint + "," + firing.start() + "]"));
        String query = """
        SELECT alarms.* FROM json_each(?1) CROSS JOIN alerts ON fingerprint = value ->> 0 CROSS JOIN alarms ON alarms.id = alarm_id
        WHERE :network AND (audience = ?2 OR recipients = ?3) AND (origin IN (?4, '') OR ?4 = '' OR start_ms = value ->> 1)
        ORDER BY origin = ?4 DESC, start_ms = value ->> 1 DESC, alarms.id DESC LIMIT 1""";
        return tx.first(query, AlarmTable::read, listed.toString(), identity.audience, identity.recipients, origin);
    }

    private static Row read(ResultSet row) throws SQLException {
        return new Row(
                row.getLong("id"),
                row.getString("key"),
                row.getString("origin"),
                row.getBoolean("fires"),
                row.getString("words"),
                row.getInt("unlisted"),
                row.getLong("question_id"),
                Instant.ofEpochMilli(row.getLong("notified_ms")));
    }

    List<Row> firing() throws SQLException {
        return tx.rows("SELECT * FROM alarms WHERE fires AND :network ORDER BY id", AlarmTable::read);
    }

    /** Adds one that does not fire yet. */
    Row add(Identity identity) throws SQLException {
        String insert =
                "INSERT INTO alarms (link, cai, key, audience, recipients, fires, words, notified_ms) VALUES (:link, :cai, ?, ?, ?, 0, '', :now) RETURNING *";
        return requireNonNull(tx.first(insert, AlarmTable::read, identity.key, identity.audience, identity.recipients));
    }

    /** An alarm keeps its words only while it fires, and its question only until it begins to fire anew. */
    void update(Row before, Identity identity, boolean fires, String words, @Nullable AlertSet listed)
            throws SQLException {
        tx.update(
                "UPDATE alarms SET recipients = ?, origin = ?, fires = ?, words = ?, unlisted = ?, question_id = ?, notified_ms = :now WHERE id = ?",
                identity.recipients,
                listed == null ? before.origin : listed.origin(),
                fires,
                fires ? words : "",
                listed == null ? 0 : listed.truncated(),
                fires && !before.fires ? 0 : before.questionId,
                before.id);
    }

    void setQuestion(long id, long questionId) throws SQLException {
        tx.update("UPDATE alarms SET question_id = ? WHERE id = ?", questionId, id);
    }

    Firings firings(long id) throws SQLException {
        Map<Long, Firings.Firing> alerts = new LinkedHashMap<>();
        tx.scan(
                "SELECT fingerprint, start_ms, fires, words FROM alerts WHERE alarm_id = ?",
                row -> {
                    alerts.put(row.getLong(1), new Firings.Firing(row.getLong(2), row.getBoolean(3), row.getString(4)));
                    return true;
                },
                id);
        return new Firings(alerts);
    }

    /** Writes only what has changed, since a large outage is repeated whole. */
    void replaceFirings(long id, Firings before, Firings after) throws SQLException {
        for (long fingerprint : before.byFingerprint().keySet()) {
            if (!after.byFingerprint().containsKey(fingerprint)) {
                tx.update("DELETE FROM alerts WHERE alarm_id = ? AND fingerprint = ?", id, fingerprint);
            }
        }
        for (Map.Entry<Long, Firings.Firing> alert : after.byFingerprint().entrySet()) {
            Firings.Firing firing = alert.getValue();
            if (!firing.equals(before.byFingerprint().get(alert.getKey()))) {
                tx.update(
                        "REPLACE INTO alerts VALUES (?, ?, ?, ?, ?)",
                        id,
                        alert.getKey(),
                        firing.start(),
                        firing.fires(),
                        firing.words());
            }
        }
    }

    /** The all-clear of an alarm that is forgotten goes to all of its targets, so nothing is lost by this. */
    void deleteUnheardSince(Instant oldest) throws SQLException {
        tx.update(
                "DELETE FROM alarms WHERE notified_ms < ?1 AND NOT EXISTS (SELECT 1 FROM screens JOIN texts ON texts.id = last_text WHERE alarm_id = alarms.id AND finished_ms IS NULL)",
                oldest);
    }
}

package tms.alarm;

import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tms.outbox.PartLabel;
import tms.outbox.Summaries;
import tms.outbox.TextTable;
import tms.protocol.Target;
import tms.store.Transaction;

/** Holds back the alarms that the silences in force match, and lets them go when none does, within its caller's transaction. */
final class Silences {
    /** A text of the outbox, with all its parts. */
    private record Waiting(
            long first, long last, Target to, @Nullable String key, String words, boolean isHeld) {}

    private final Transaction tx;
    private final List<Silence> inForce;

    private Silences(Transaction tx, List<Silence> inForce) {
        this.tx = tx;
        this.inForce = inForce;
    }

    static Silences inForce(Transaction tx) throws SQLException {
        return new Silences(tx, Silence.inForce(tx));
    }

    boolean isEmpty() {
        return inForce.isEmpty();
    }

    /**
     * Whether an alarm is held. A group is held only if each of its alerts is.
     *
     * @param alerts the words of those that fire; null if some are not known
     */
    boolean hold(@Nullable String key, String words, @Nullable List<String> alerts) {
        if (inForce.stream().anyMatch(silence -> silence.isKey(key))) {
            return true;
        }
        return alerts != null
                && (alerts.isEmpty() ? List.of(words) : alerts)
                        .stream().allMatch(text -> inForce.stream().anyMatch(silence -> silence.isIn(text)));
    }

    /** Begins or prolongs a silence, and returns the words of the alarms that it has caught. */
    static List<String> add(Transaction tx, String words, Duration length) throws SQLException {
        remove(tx, words);
        tx.update("INSERT INTO silences (link, cai, words, until_ms) VALUES (:link, :cai, ?, :now + ?)", words, length);
        Set<String> caught = inForce(tx).reconcile();
        var only = new Silences(tx, List.of(new Silence(words, tx.now())));
        var alarms = new AlarmTable(tx);
        for (AlarmTable.Row alarm : alarms.firing()) {
            if (only.hold(alarm.key(), alarm.words(), alertsOf(alarms, alarm))) {
                caught.add(alarm.words());
            }
        }
        return List.copyOf(caught);
    }

    /** Returns whether there was such a silence. */
    static boolean end(Transaction tx, String words) throws SQLException {
        boolean found = remove(tx, words);
        inForce(tx).reconcile();
        return found;
    }

    private static boolean remove(Transaction tx, String words) throws SQLException {
        int removed = 0;
        for (Silence silence : Silence.inForce(tx)) {
            if (silence.isKey(words)) {
                removed += tx.update("DELETE FROM silences WHERE :network AND words = ?", silence.words());
            }
        }
        return removed > 0;
    }

    static @Nullable Instant nextEnd(Transaction tx) throws SQLException {
        long millis = tx.number("SELECT min(until_ms) FROM silences WHERE :network");
        return millis == 0 ? null : Instant.ofEpochMilli(millis);
    }

    static void endThoseOver(Transaction tx) throws SQLException {
        if (tx.update("DELETE FROM silences WHERE :network AND until_ms <= :now") > 0) {
            inForce(tx).reconcile();
        }
    }

    private static @Nullable List<String> alertsOf(AlarmTable alarms, AlarmTable.Row alarm) throws SQLException {
        List<String> alerts = alarms.firings(alarm.id()).firingWords();
        return alerts.isEmpty() || alarm.unlisted() == 0 ? alerts : null;
    }

    /** Holds all that is to be held and lets the rest go. Returns the words of what it has caught that has no key. */
    private Set<String> reconcile() throws SQLException {
        var alarms = new AlarmTable(tx);
        Set<String> caught = new LinkedHashSet<>();
        Map<Long, Boolean> heldGroups = new HashMap<>();
        for (AlarmTable.Row alarm : alarms.firing()) {
            List<String> alerts = alertsOf(alarms, alarm);
            if (alerts == null || !alerts.isEmpty()) {
                heldGroups.put(alarm.id(), hold(alarm.key(), alarm.words(), alerts));
            }
        }
        for (Question question : tx.rows(
                "SELECT * FROM questions WHERE status = 'open' AND :network", row -> Question.read(row, tx.now()))) {
            long alarmId = tx.number("SELECT alarm_id FROM questions WHERE id = ?", question.id());
            boolean matches = heldGroups.getOrDefault(alarmId, hold(question.key(), question.text(), List.of()));
            if (applyTo(question.id(), matches, false) && question.key() == null) {
                caught.add(question.text());
            }
        }
        Map<Target, List<Waiting>> keyless = new LinkedHashMap<>();
        List<Waiting> waiting = waiting();
        Map<Target, Long> allClears = waiting.isEmpty() ? Map.of() : looseAllClearsAfter(waiting.get(0).first);
        for (Waiting text : waiting) {
            // That all-clear may be this alarm's, which must not come after it as the last word.
            boolean keepsItsPlace = text.key == null && text.last < allClears.getOrDefault(text.to, 0L);
            boolean matches = heldGroups.getOrDefault(
                    tx.number("SELECT alarm_id FROM screens WHERE last_text = ?", text.last),
                    hold(text.key, text.words, List.of()));
            if (matches && !text.isHeld && !keepsItsPlace) {
                for (long id = text.first; id <= text.last; id++) {
                    new TextTable(tx).hold(id);
                }
                if (text.key == null) {
                    caught.add(text.words);
                }
            } else if (!matches && text.isHeld && text.key == null) {
                keyless.computeIfAbsent(text.to, to -> new ArrayList<>()).add(text);
            } else if (!matches && text.isHeld) {
                release(text);
            }
        }
        for (List<Waiting> texts : keyless.values()) {
            releaseAsOne(texts);
        }
        return caught;
    }

    /** The ID of each target's latest all-clear without a key, among the texts that follow one. */
    private Map<Target, Long> looseAllClearsAfter(long textId) throws SQLException {
        Map<Target, Long> latest = new HashMap<>();
        tx.scan(
                "SELECT target, id FROM texts NOT INDEXED WHERE id > ? AND kind = 'all-clear' AND key IS NULL AND :network ORDER BY id",
                row -> {
                    latest.put(Target.parse(row.getString(1)), row.getLong(2));
                    return true;
                },
                textId);
        return latest;
    }

    private void release(Waiting text) throws SQLException {
        new TextTable(tx).release(text.first, text.last);
    }

    private void releaseAsOne(List<Waiting> texts) throws SQLException {
        for (Waiting text : texts) {
            if (texts.size() == 1) {
                release(text);
            } else {
                new Summaries(tx).fold(text.to, text.first, text.last);
            }
        }
    }

    /** The plain alarms that wait, are summed up, or are held. */
    private List<Waiting> waiting() throws SQLException {
        String query = """
        SELECT id, target, key, text, status = 'held' FROM texts WHERE :network AND id IN (
          SELECT id FROM texts WHERE status = 'held'
          UNION SELECT id FROM texts WHERE status = 'queued' AND kind = 'text' AND expires_ms > :now
          UNION SELECT id FROM texts WHERE part_of IS NOT NULL AND +status = 'folded' AND kind = 'text' AND text NOT GLOB '1/[0-9]* *'
        ) ORDER BY id""";
        List<Waiting> texts = new ArrayList<>();
        tx.scan(query, row -> {
            long id = row.getLong(1);
            String part = row.getString(4);
            Waiting before = texts.isEmpty() ? null : texts.get(texts.size() - 1);
            if (before != null && before.last == id - 1 && PartLabel.continues(part)) {
                texts.set(
                        texts.size() - 1,
                        new Waiting(
                                before.first,
                                id,
                                before.to,
                                before.key,
                                before.words + " " + PartLabel.remove(part),
                                before.isHeld));
            } else {
                texts.add(new Waiting(
                        id,
                        id,
                        Target.parse(row.getString(2)),
                        row.getString(3),
                        PartLabel.remove(part),
                        row.getBoolean(5)));
            }
            return true;
        });
        return texts;
    }

    /** An all-clear without a key goes at once, and is held too, so that the alarm which it ends is not the last word later. */
    void holdCopyOfAllClear(String words, List<Receipt.Text> parts) throws SQLException {
        if (!hold(null, words, List.of())) {
            return;
        }
        for (Receipt.Text part : parts) {
            if (tx.has(
                    "texts WHERE status = 'held' AND target = ? AND key IS NULL AND :network",
                    part.message().request().to().toString())) {
                new TextTable(tx).holdCopy(part.id());
            }
        }
    }

    /** Stops or resumes an open question, and begins one that is new. Returns whether it is stopped. A roll call never is. */
    boolean applyTo(long questionId, boolean matches, boolean isNew) throws SQLException {
        Question question = Question.find(tx, questionId).orElseThrow();
        if (!question.isOpen()) {
            return false;
        }
        if (matches && !question.isRollCall()) {
            new Escalation(tx).pause(question, inForce.get(inForce.size() - 1).until());
            return true;
        }
        if (isNew || question.isSilenced()) {
            new Escalation(tx).resume(question);
        }
        return false;
    }
}

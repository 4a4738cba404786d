package tms.outbox;

import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import tms.store.Transaction;

/** Totals for {@code /metrics}. They are stored, so they count what any process has done, and outlast the rows that they count. */
public final class Counters {
    /** The upper bounds for the time from a text's arrival to its first transmission, in milliseconds. */
    public static final List<Long> TIME_TO_AIR_BOUNDS =
            List.of(10L, 100L, 1000L, 5000L, 30_000L, 60_000L, 600_000L, Long.MAX_VALUE);

    public static final String TIME_TO_AIR_SUM = "time_to_air_sum";

    private Counters() {}

    public static String timeToAirUpTo(long bound) {
        return "time_to_air_" + bound;
    }

    static void finished(Transaction tx, long textId, TextStatus outcome) throws SQLException {
        add(tx, textId, outcome.key(), 1);
    }

    /** Call it before the try is counted in the text's row. */
    public static void transmitted(Transaction tx, long textId) throws SQLException {
        for (long millis :
                tx.numbers("SELECT max(0, ? - queued_ms) FROM texts WHERE id = ? AND tries = 0", tx.now(), textId)) {
            add(
                    tx,
                    textId,
                    timeToAirUpTo(TIME_TO_AIR_BOUNDS.stream()
                            .filter(bound -> millis <= bound)
                            .findFirst()
                            .orElseThrow()),
                    1);
            add(tx, textId, TIME_TO_AIR_SUM, millis);
        }
    }

    private static void add(Transaction tx, long textId, String name, long amount) throws SQLException {
        tx.update(
                "INSERT INTO counters SELECT link, cai, ?1, ?2 FROM texts WHERE id = ?3 ON CONFLICT DO UPDATE SET value = value + ?2",
                name,
                amount,
                textId);
    }

    /** An outcome's total is under its {@link TextStatus#key}. */
    public static Map<String, Long> read(Transaction tx) throws SQLException {
        return tx
                .rows(
                        "SELECT name, value FROM counters WHERE :network",
                        row -> Map.entry(row.getString(1), row.getLong(2)))
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }
}

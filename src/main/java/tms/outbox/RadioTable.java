package tms.outbox;

import static java.util.Objects.requireNonNullElse;

import java.sql.SQLException;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import tms.protocol.Network;
import tms.protocol.Target;
import tms.station.cache.LastHeardStore;
import tms.store.Transaction;
import tms.system.StateFolder;

/** What the outbox has seen of the radios that leave texts unacknowledged, within its caller's transaction. */
public final class RadioTable {

    /**
     * What is known of one radio.
     *
     * @param isSilent whether it has been found to be there, and to acknowledge nothing
     * @param present when it was last known to be there after an unanswered try
     */
    public record Radio(boolean isSilent, boolean answersPings, Instant present) {
        static final Radio UNKNOWN = new Radio(false, false, Instant.EPOCH);
    }

    private final Transaction tx;

    public RadioTable(Transaction tx) {
        this.tx = tx;
    }

    public Radio find(Target target) throws SQLException {
        Radio radio = tx.first(
                "SELECT is_silent, answers_pings, present_ms FROM radios WHERE :network AND target = ?",
                row -> new Radio(row.getBoolean(1), row.getBoolean(2), Instant.ofEpochMilli(row.getLong(3))),
                target.toString());
        return requireNonNullElse(radio, Radio.UNKNOWN);
    }

    public void put(Target target, Radio radio) throws SQLException {
        tx.update(
                "REPLACE INTO radios VALUES (:link, :cai, ?, ?, ?, ?)",
                target.toString(),
                radio.isSilent,
                radio.answersPings,
                radio.present);
    }

    public void acknowledged(Target target) throws SQLException {
        tx.update("UPDATE radios SET is_silent = 0 WHERE is_silent AND :network AND target = ?", target.toString());
    }

    /** The radios that are there and acknowledge nothing, and whether that seems to be true of all. */
    public record Silence(List<Target> radios, boolean isTotal) {
        public static final Silence NONE = new Silence(List.of(), false);

        public String describe() {
            if (radios.isEmpty()) {
                return "several radios have been tried again and again, and no radio has ever acknowledged a text";
            }
            String some = radios.stream().limit(5).map(Target::toString).collect(Collectors.joining(", "))
                    + (radios.size() > 5 ? " and more" : "");
            return "these radios are there, but acknowledge no text: " + some;
        }
    }

    /** A control station that forwards nothing to the PC may keep the answers to pings too, so then many radios seem off. */
    public Silence silence(StateFolder folder) throws SQLException {
        return silence(folder, tx.config().kind(), tx.config().network());
    }

    /** The same of any link. */
    public Silence silence(StateFolder folder, String link, Network network) throws SQLException {
        List<Target> silent = tx.rows(
                "SELECT target FROM radios WHERE link = ? AND cai = ? AND is_silent ORDER BY target",
                row -> Target.parse(row.getString(1)),
                link,
                network.cai());
        String unanswered = """
        SELECT DISTINCT target FROM deliveries JOIN scopes ON scopes.id = scope_id
        WHERE link = ? AND cai = ? AND silences > 1 LIMIT 3""";
        if (silent.isEmpty()
                && tx.rows(unanswered, row -> row.getString(1), link, network.cai())
                                .size()
                        < 3) {
            return Silence.NONE;
        }
        Set<Target> known = new HashSet<>(silent);
        boolean someAcknowledge = LastHeardStore.list(folder, network, warning -> {}).stream()
                .map(LastHeardStore.LastHeard::radio)
                .anyMatch(radio ->
                        !known.contains(radio) && LastHeardStore.hasEverAcknowledged(folder, network.address(radio)));
        return new Silence(silent, !someAcknowledge);
    }
}

package tms.history;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.message.Contacts;
import tms.protocol.Ipv4;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.store.Store;
import tms.store.TextColumns;
import tms.store.Transaction;
import tms.strings.Choices;

/** The record of who was told what, and when. */
public final class History {
    /** The start of a query. While the outbox has a text, its outcome is taken from there. */
    private static final String SELECT = """
            SELECT history.id, time_ms, direction, party, history.name, destination, history.port, payload, text_id, in_reply_to,
              history.text, history.subject, history.address, history.format, history.ack_requested, history.service,
              CASE WHEN texts.status = 'queued' AND expires_ms <= ?1 THEN iif(pings AND texts.tries, 'sent', 'expired')
                WHEN again_ms IS NOT NULL AND expires_ms > ?1 THEN 'queued' ELSE coalesce(texts.status, history.status) END AS status,
              coalesce(texts.seq, history.seq) AS seq, coalesce(texts.tries, history.tries) AS tries,
              coalesce(texts.station, history.station) AS station, coalesce(texts.error, history.error) AS error,
              coalesce(finished_ms - queued_ms, elapsed_ms) AS elapsed_ms
            FROM history
            """;

    /** A place in the history's order. */
    private record Position(long timeMillis, long id) {}

    private final Store store;

    public History(Store store) {
        this.store = store;
    }

    /** Records texts that were sent directly. */
    public void add(List<HistoryEntry> entries, Duration retention) throws IOException {
        store.write(Store.Durability.POWER_CUT, tx -> {
            HistoryWriter.deleteOld(tx);
            var writer = new HistoryWriter(tx, retention);
            for (HistoryEntry entry : entries) {
                writer.add(entry, null);
            }
            return true;
        });
    }

    /**
     * Hands over the wanted entries, oldest first, and returns how many they were. It reads a page at a time, so that a slow
     * sink keeps no transaction open, which would make the write-ahead log grow.
     */
    public long list(HistoryFilter filter, Consumer<HistoryEntry> sink) throws IOException {
        var oldest = new Position(filter.since().toEpochMilli(), 0);
        Position start = filter.last() == 0 ? oldest : store.read(oldest, tx -> startOfLast(tx, filter, oldest));
        long count = 0;
        long limit = filter.last() == 0 ? Long.MAX_VALUE : filter.last();
        while (start != null && count < limit) {
            Position from = start;
            Page page = store.read(new Page(), tx -> readPage(tx, filter, from));
            for (int i = 0; i < page.entries.size() && count < limit; i++, count++) {
                sink.accept(page.entries.get(i));
            }
            start = page.next;
        }
        return count;
    }

    /** The parties whose texts were recorded under each name, by its {@link Contacts#key}. */
    Map<String, Set<Target>> partiesByName(Network network) throws IOException {
        Map<String, Set<Target>> parties = new HashMap<>();
        Transaction.RowVisitor visitor = row -> {
            parties.computeIfAbsent(Contacts.key(row.getString("name")), name -> new HashSet<>())
                    .add(Target.parse(row.getString("party")));
            return true;
        };
        return store.read(Map.of(), tx -> {
            tx.scan(
                    "SELECT DISTINCT name, party FROM history NOT INDEXED WHERE name <> '' AND cai = ?",
                    visitor,
                    network.cai());
            return parties;
        });
    }

    private static final class Page {
        final List<HistoryEntry> entries = new ArrayList<>();

        @Nullable
        Position next;
    }

    private static Page readPage(Transaction tx, HistoryFilter filter, Position start) throws SQLException {
        var page = new Page();
        Transaction.RowVisitor visitor = row -> {
            if (page.entries.size() == Transaction.PAGE_ROWS) {
                page.next = new Position(row.getLong("time_ms"), row.getLong("id"));
                return false;
            }
            HistoryEntry entry = read(row);
            if (filter.accepts(entry, row.getString("in_reply_to"))) {
                page.entries.add(entry);
            }
            return true;
        };
        tx.scan(query(filter, "ASC"), visitor, values(filter, start, tx.now()));
        return page;
    }

    private static Position startOfLast(Transaction tx, HistoryFilter filter, Position oldest) throws SQLException {
        var start = new AtomicReference<>(oldest);
        var count = new AtomicLong();
        Transaction.RowVisitor visitor = row -> {
            if (!filter.accepts(read(row), row.getString("in_reply_to"))) {
                return true;
            }
            start.set(new Position(row.getLong("time_ms"), row.getLong("id")));
            return count.incrementAndGet() < filter.last();
        };
        tx.scan(query(filter, "DESC"), visitor, values(filter, oldest, tx.now()));
        return requireNonNull(start.get());
    }

    /** Both indexes give their rows in the order of time, so nothing is sorted. */
    private static String query(HistoryFilter filter, String direction) {
        boolean oneRadio = filter.onlyRadio() != 0;
        return SELECT + (oneRadio ? "INDEXED BY history_by_party" : "INDEXED BY history_by_time")
                + " LEFT JOIN texts ON texts.id = text_id WHERE history.cai = ?2 AND "
                + (oneRadio ? "party_id = ?3" : filter.partyCondition())
                + " AND time_ms >= ?5 AND time_ms < ?4 AND (time_ms > ?5 OR history.id >= ?6) AND keep_until_ms > ?1"
                + " ORDER BY time_ms " + direction + ", history.id " + direction;
    }

    private static Object[] values(HistoryFilter filter, Position start, Instant now) {

        return new Object[] {now, filter.network().cai(), filter.onlyRadio(), filter.until(), start.timeMillis, start.id
        };
    }

    private static HistoryEntry read(ResultSet row) throws SQLException {
        Instant time = Instant.ofEpochMilli(row.getLong("time_ms"));
        Target party = Target.parse(row.getString("party"));
        String stationColumn = row.getString("station");
        int station = stationColumn == null ? 0 : Ipv4.parse(stationColumn);
        Pdu pdu = TextColumns.readPdu(row);
        Integer seq = null;
        if (row.getObject("seq") != null && pdu instanceof Text text) {
            seq = row.getInt("seq");
            pdu = text.withSeq(seq);
        }

        if (row.getString("direction").equals("in")) {
            String destination = row.getString("destination");
            Target to = null;
            if (destination != null) {
                to = Target.parse(destination);
            }
            byte[] payload = requireNonNullElse(row.getBytes("payload"), new byte[0]);
            return new HistoryEntry.Incoming(
                    time, party, row.getString("name"), pdu, station, to, row.getInt("port"), payload);
        }
        var delivery = new HistoryEntry.DeliveryState(
                row.getString("status"),
                seq,
                row.getInt("tries"),
                Duration.ofMillis(row.getLong("elapsed_ms")),
                row.getString("error"));
        Service service = Choices.named(Service.values(), row.getString("service"));
        return new HistoryEntry.Outgoing(
                time, party, row.getString("name"), pdu, station, service, delivery, row.getLong("text_id"));
    }
}

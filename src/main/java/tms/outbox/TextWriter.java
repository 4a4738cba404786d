package tms.outbox;

import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.history.HistoryWriter;
import tms.link.LinkConfig;
import tms.protocol.Pdu;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.station.Request;
import tms.store.TextColumns;
import tms.store.Transaction;
import tms.strings.Choices;

/** Stores the texts of one command, within one transaction. */
public final class TextWriter {
    private static final int LIMIT = 100_000;

    private static final Pattern STAMP = Pattern.compile("\\d\\d:\\d\\d ");

    /** A statement costs far more than a row, so a list is inserted this many rows at a time. */
    private static final int ROWS_AT_ONCE = 100;

    private final Transaction tx;
    private final LinkConfig config;
    private final QueueOptions options;
    private final TextKind kind;
    private final Instant expires;

    /**
     * The targets for which a text may be waiting already. Only their texts can be repeats, or have to wait in line.
     */
    private final Set<Target> knownTargets = new HashSet<>();

    private final List<Request> unwritten = new ArrayList<>();
    private long lastId;

    public TextWriter(Transaction tx, QueueOptions options, TextKind kind) {
        this.kind = kind;
        this.tx = tx;
        config = tx.config();
        this.options = options;
        expires = tx.now().plus(options.life());
    }

    /** The highest ID that a text has had. */
    public static long lastId(Transaction tx) throws SQLException {
        return tx.number("SELECT seq FROM sqlite_sequence WHERE name = 'texts'");
    }

    /** Stores each text, given as its parts, and returns the ID of each part. What a text with a key repeats, its alarm knows. */
    public List<Long> write(List<List<Request>> texts) throws SQLException {
        if (texts.size() > ROWS_AT_ONCE) {
            tx.execute(
                    "PRAGMA cache_size = -32000"); // in KiB; with less, a long list's pages are written again and again
        }
        lastId = lastId(tx);
        long firstId = lastId + 1;
        boolean hasBacklog = tx.number("SELECT 1 FROM deliveries LIMIT 1") != 0;
        boolean sharesLine = hasBacklog;
        List<Long> ids = new ArrayList<>();
        for (List<Request> parts : texts) {
            boolean mayRepeat = !knownTargets.add(parts.get(0).to()) || hasBacklog;
            sharesLine |= mayRepeat || parts.size() > 1;
            List<Long> renewed = mayRepeat && options.key() == null ? renewRepeat(parts) : List.of();
            ids.addAll(renewed);
            if (renewed.isEmpty()) {
                for (Request part : parts) {
                    ids.add(append(part));
                }
            }
        }
        flush();
        addDeliveries(firstId, sharesLine);
        checkLimit();
        if (options.history() != null) {
            new HistoryWriter(tx, options.history()).addQueued(firstId, lastId);
        }
        return ids;
    }

    /** If these parts repeat the last text that waits for their target, renews that and returns its IDs. */
    private List<Long> renewRepeat(List<Request> parts) throws SQLException {
        Target to = parts.get(0).to();
        if (unwritten.stream().anyMatch(part -> part.to().equals(to))) {
            flush();
        }
        String query = QueuedText.SELECT
                + "INDEXED BY waiting WHERE status = 'queued' AND target = ? AND :network AND question_id = 0 ORDER BY id DESC LIMIT ?";
        List<Waiting> waiting = tx.rows(
                query,
                row -> new Waiting(QueuedText.read(row, tx.now()), row.getString("key"), row.getBoolean("stamped")),
                to.toString(),
                parts.size());
        Collections.reverse(waiting);
        if (!isRepeat(parts, waiting)) {
            return List.of();
        }
        List<Long> ids = waiting.stream().map(one -> one.text.id()).toList();
        for (long id : ids) {
            renew(id, parts.get(0));
        }
        return ids;
    }

    /** Has a part that waits stand for a new one too. */
    public void renew(long id, Request repeat) throws SQLException {
        tx.update(
                "UPDATE texts SET expires_ms = max(expires_ms, ?1), retries = max(retries, ?2) WHERE id IN (?3, (SELECT part_of FROM texts WHERE id = ?3))",
                expires,
                repeat.policy().retries(),
                id);
    }

    private record Waiting(QueuedText text, @Nullable String key, boolean stamped) {}

    private boolean isRepeat(List<Request> parts, List<Waiting> waiting) throws SQLException {
        if (waiting.size() != parts.size()) {
            return false;
        }
        for (int i = 0; i < parts.size(); i++) {
            Waiting part = waiting.get(i);
            boolean same = part.key == null
                    && part.stamped == options.stamped()
                    && part.text.kind() == kind
                    && content(part.text.pdu(), i).isSameAs(content(parts.get(i).pdu(), i))
                    && goesTheSameWay(parts.get(i), part.text);
            if (!same) {
                return false;
            }
        }
        return true;
    }

    /** What a repeat must share, which is all but its stamp. */
    private TextColumns content(@Nullable Pdu pdu, int part) {
        TextColumns text = TextColumns.of(pdu);
        if (!options.stamped() || part > 0) {
            return text;
        }
        String unstamped = withoutStamp(text.text());
        return new TextColumns(unstamped, text.subject(), text.address(), text.format(), text.ackRequested());
    }

    public static String withoutStamp(String firstPart) {
        return STAMP.matcher(firstPart).replaceFirst("");
    }

    /** A talkgroup text that some station has sent cannot stand for a new one, which that station must send too. */
    private boolean goesTheSameWay(Request request, QueuedText waiting) throws SQLException {
        Scope scope = Scope.of(config, request.to());
        boolean same = waiting.waits()
                && waiting.service() == request.service()
                && waiting.via().port() == request.via().port()
                && waiting.scope().groupCai() == scope.groupCai()
                && waiting.scope().stations().equals(scope.stations());
        return same
                && (waiting.tries() == 0
                        || tx.number("SELECT max(is_part) FROM deliveries WHERE text_id = ?", waiting.id()) == 0);
    }

    /** Returns the ID that the part will have. The rows of one statement differ only in their target and text. */
    private long append(Request part) throws SQLException {
        if (unwritten.size() == ROWS_AT_ONCE || (!unwritten.isEmpty() && !hasSameOptions(unwritten.get(0), part))) {
            flush();
        }
        unwritten.add(part);
        return lastId + unwritten.size();
    }

    private boolean pings(Request part) {
        return options.wantsProof() && part.to().kind() == Target.Kind.RADIO && !part.awaitsAnswer();
    }

    private boolean hasSameOptions(Request one, Request other) {
        return pings(one) == pings(other)
                && TextColumns.of(one.pdu()).hasSameOptionsAs(TextColumns.of(other.pdu()))
                && one.service() == other.service()
                && one.via().port() == other.via().port()
                && one.policy().retries() == other.policy().retries()
                && Objects.equals(fixedNumber(one), fixedNumber(other));
    }

    private void flush() throws SQLException {
        if (unwritten.isEmpty()) {
            return;
        }
        Request first = unwritten.get(0);
        TextColumns text = TextColumns.of(first.pdu());
        List<@Nullable Object> values = new ArrayList<>();
        values.addAll(List.of(
                config.kind(),
                config.network().cai(),
                config.network().groupCai(),
                Scope.of(config, first.to()).stationList()));
        values.addAll(List.of(text.subject(), text.address(), text.ackRequested(), text.format()));
        values.addAll(List.of(
                Choices.name(first.service()),
                first.via().port(),
                first.policy().retries(),
                tx.now(),
                expires));
        values.add(fixedNumber(first));
        values.add(options.key());
        values.add(options.stamped());
        values.add(kind.column());
        values.add(options.maxLength());
        values.add(pings(first));
        var rows = new StringJoiner(", ");
        for (Request part : unwritten) {
            rows.add("(?, ?, ?, ?)");
            values.add(++lastId);
            values.add(part.to().toString());
            values.add(options.names().apply(part.to()));
            values.add(TextColumns.of(part.pdu()).text());
        }
        String insert = """
                INSERT INTO texts (link, cai, group_cai, stations, subject, address, ack_requested, format, service,
                    port, retries, queued_ms, expires_ms, seq, key, stamped, kind, max_length, pings, boot, id, target, name, text)
                SELECT ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?,
                :boot""" + ", * FROM (VALUES " + rows + ")";
        tx.update(insert, values.toArray());
        unwritten.clear();
    }

    private static @Nullable Integer fixedNumber(Request request) {
        if (request.numbering() == Request.Numbering.FIXED && request.pdu() instanceof Text text) {
            return text.seq();
        }
        return null;
    }

    private void addDeliveries(long firstId, boolean sharesLine) throws SQLException {
        long privateScope = Scope.of(config, Target.radio(1)).id(tx);
        long groupScope = Scope.of(config, Target.group(1)).id(tx);
        DeliveryLines.add(tx, firstId, lastId, new DeliveryLines.Scopes(privateScope, groupScope), sharesLine);
    }

    /** Counting takes time, so it is left out while the IDs of the waiting texts span less than the limit. */
    private void checkLimit() throws SQLException {
        if (lastId - tx.number("SELECT min(text_id) FROM deliveries") < LIMIT) {
            return;
        }
        long waiting = tx.number("SELECT count(*) FROM texts WHERE status = 'queued' AND expires_ms > ?", tx.now());
        if (waiting > LIMIT) {
            throw new OutboxFullException(
                    "the outbox would hold " + waiting + " texts, and the limit is 100,000; nothing was queued.\n"
                            + "Deliver some with 'tms outbox run', or cancel some with 'tms outbox cancel'.");
        }
    }
}

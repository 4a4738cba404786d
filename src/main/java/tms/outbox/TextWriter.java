package tms.outbox;

import static java.util.Objects.requireNonNull;

import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import tms.link.LinkConfig;
import tms.message.Format;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.station.Request;
import tms.strings.BadInputException;
import tms.strings.Choices;

/** Stores the texts of one command, within one transaction. */
final class TextWriter {
    private static final int LIMIT = 100_000;

    /** A statement costs far more than a row, so a list is inserted this many rows at a time. */
    private static final int ROWS_AT_ONCE = 100;

    private final Sql sql;
    private final LinkConfig config;
    private final Instant now;
    private final Instant expires;

    /** The targets for which a text may be waiting already. Only their texts can be repeats, or have to wait in line. */
    private final Set<Target> knownTargets = new HashSet<>();

    private final List<Request> unwritten = new ArrayList<>();
    private long lastId;

    TextWriter(Sql sql, LinkConfig config, Instant now, Instant expires) {
        this.sql = sql;
        this.config = config;
        this.now = now;
        this.expires = expires;
    }

    /** Stores each text, given as its parts, and returns the ID of each part. */
    List<Long> write(List<List<Request>> texts) throws SQLException {
        if (texts.size() > ROWS_AT_ONCE) {
            sql.execute(
                    "PRAGMA cache_size = -32000"); // in KiB; with less, a long list's pages are written again and again
        }
        lastId = sql.number("SELECT seq FROM sqlite_sequence WHERE name = 'texts'");
        long firstId = lastId + 1;
        boolean hasBacklog = sql.number("SELECT 1 FROM deliveries LIMIT 1") != 0;
        boolean sharesLine = hasBacklog;
        List<Long> ids = new ArrayList<>();
        for (List<Request> parts : texts) {
            boolean mayRepeat = !knownTargets.add(parts.get(0).to()) || hasBacklog;
            sharesLine |= mayRepeat || parts.size() > 1;
            List<Long> renewed = mayRepeat ? renewRepeat(parts) : List.of();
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
        return ids;
    }

    /** If these parts are the last that wait for their target, renews those and returns their IDs. */
    private List<Long> renewRepeat(List<Request> parts) throws SQLException {
        Target to = parts.get(0).to();
        if (unwritten.stream().anyMatch(part -> part.to().equals(to))) {
            flush();
        }
        List<QueuedText> last = sql.rows(
                QueuedText.SELECT
                        + "INDEXED BY waiting WHERE status = 'queued' AND target = ? AND link = ? AND cai = ? ORDER BY id DESC LIMIT ?",
                row -> QueuedText.read(row, now),
                to.toString(),
                config.kind(),
                config.network().cai(),
                parts.size());
        Collections.reverse(last);
        if (last.size() < parts.size()) {
            return List.of();
        }
        List<Long> ids = new ArrayList<>();
        for (int i = 0; i < parts.size(); i++) {
            if (!isRepeat(parts.get(i), last.get(i))) {
                return List.of();
            }
            ids.add(last.get(i).id());
        }
        for (long id : ids) {
            sql.update(
                    "UPDATE texts SET expires_ms = max(expires_ms, ?), retries = max(retries, ?) WHERE id = ?",
                    expires,
                    parts.get(0).policy().retries(),
                    id);
        }
        return ids;
    }

    /** A talkgroup text that some station has sent cannot stand for a new one, which that station must send too. */
    private boolean isRepeat(Request request, QueuedText waiting) throws SQLException {
        Pdu unnumbered = requireNonNull(request.numbered(0, request.numbering()).pdu());
        Scope scope = Scope.of(config, request.to());
        boolean same = waiting.waits()
                && Arrays.equals(waiting.pdu().encode(), unnumbered.encode())
                && waiting.service() == request.service()
                && waiting.port() == request.via().port()
                && waiting.scope().groupCai() == scope.groupCai()
                && waiting.scope().stations().equals(scope.stations());
        return same
                && (waiting.tries() == 0
                        || sql.number("SELECT max(is_part) FROM deliveries WHERE text_id = ?", waiting.id()) == 0);
    }

    /** Returns the ID that the part will have. The rows of one statement differ only in their target and text. */
    private long append(Request part) throws SQLException {
        if (unwritten.size() == ROWS_AT_ONCE || (!unwritten.isEmpty() && !hasSameOptions(unwritten.get(0), part))) {
            flush();
        }
        unwritten.add(part);
        return lastId + unwritten.size();
    }

    private static boolean hasSameOptions(Request one, Request other) {
        Text oneText = asText(one);
        Text otherText = asText(other);
        return (one.pdu() instanceof Text) == (other.pdu() instanceof Text)
                && one.service() == other.service()
                && one.via().port() == other.via().port()
                && one.policy().retries() == other.policy().retries()
                && Objects.equals(fixedNumber(one), fixedNumber(other))
                && oneText.ackRequested() == otherText.ackRequested()
                && oneText.subject().equals(otherText.subject())
                && oneText.address().equals(otherText.address());
    }

    private void flush() throws SQLException {
        if (unwritten.isEmpty()) {
            return;
        }
        Request first = unwritten.get(0);
        Text text = asText(first);
        List<@Nullable Object> values = new ArrayList<>();
        values.addAll(List.of(
                config.kind(),
                config.network().cai(),
                config.network().groupCai(),
                Scope.of(config, first.to()).stationList()));
        values.addAll(List.of(text.subject(), text.address(), text.ackRequested()));
        values.add(Choices.name(first.pdu() instanceof Text ? Format.MOTOROLA : Format.DMR_STANDARD));
        values.addAll(List.of(
                Choices.name(first.service()),
                first.via().port(),
                first.policy().retries(),
                now,
                expires));
        values.add(fixedNumber(first));
        var rows = new StringJoiner(", ");
        for (Request part : unwritten) {
            rows.add("(?, ?, ?)");
            values.add(++lastId);
            values.add(part.to().toString());
            values.add(asText(part).body());
        }
        sql.update("""
                INSERT INTO texts (link, cai, group_cai, stations, subject, address, ack_requested, format, service, port, retries,
                    queued_ms, expires_ms, seq, boot, id, target, text)
                SELECT ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?,
                """ + StoredClock.BOOT + ", * FROM (VALUES " + rows + ")", values.toArray());
        unwritten.clear();
    }

    private static Text asText(Request request) {
        if (request.pdu() instanceof Text text) {
            return text;
        }
        return new Text(0, false, "", "", ((PlainText) requireNonNull(request.pdu())).body());
    }

    private static @Nullable Integer fixedNumber(Request request) {
        if (request.numbering() == Request.Numbering.FIXED && request.pdu() instanceof Text text) {
            return text.seq();
        }
        return null;
    }

    /** Where no two texts share a target, each is the first in its line, and the lines need no sorting out. */
    private void addDeliveries(long firstId, boolean sharesLine) throws SQLException {
        long privateScope = Scope.of(config, Target.radio(1)).id(sql);
        long groupScope = Scope.of(config, Target.group(1)).id(sql);
        long lastDelivery = DeliveryLines.lastId(sql);
        sql.update("""
                INSERT INTO deliveries (text_id, scope_id, target, urgency, rank, answer_port, number_key, is_first, due_ms)
                SELECT id, iif(target LIKE 'tg:%', ?, ?), target, class, class, iif(ack_requested, iif(port, port, 4007), 0),
                    queued_ms * 1000003 + id, ?, queued_ms
                FROM (SELECT *, iif(service LIKE '%immediate', 2, service = 'priority') AS class FROM texts WHERE id >= ?)""", groupScope, privateScope, !sharesLine, firstId);
        if (sharesLine) {
            DeliveryLines.markFirsts(sql, lastDelivery);
        }
    }

    /** Counting takes time, so it is left out while the IDs of the waiting texts span less than the limit. */
    private void checkLimit() throws SQLException {
        if (lastId - sql.number("SELECT min(text_id) FROM deliveries") < LIMIT) {
            return;
        }
        long waiting = sql.number("SELECT count(*) FROM texts WHERE status = 'queued' AND expires_ms > ?", now);
        if (waiting > LIMIT) {
            throw new BadInputException(
                    "the outbox would hold " + waiting + " texts, and the limit is 100,000; nothing was queued.\n"
                            + "Deliver some with 'tms outbox run', or cancel some with 'tms outbox cancel'.");
        }
    }
}

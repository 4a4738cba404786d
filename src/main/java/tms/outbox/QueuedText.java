package tms.outbox;

import static java.util.Objects.requireNonNull;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.link.Via;
import tms.message.Format;
import tms.protocol.Ipv4;
import tms.protocol.Pdu;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.station.Request;
import tms.station.SendPolicy;
import tms.store.TextColumns;
import tms.store.Transaction;
import tms.strings.Choices;

/**
 * A text of the outbox.
 *
 * @param id what it is cancelled by
 * @param scope the way by which it is to go
 * @param to its target
 * @param pdu the text, not numbered
 * @param service how urgent it is
 * @param via the radio's port, unless it is the format's own
 * @param status where it stands
 * @param tries how often it has been tried
 * @param seq its number, once it has one
 * @param station the control station that delivered it, or 0
 * @param error why its latest try failed, where that is known
 * @param pings whether its radio cannot acknowledge, and so is pinged once the text has gone
 */
public record QueuedText(
        long id,
        TextKind kind,
        Scope scope,
        Target to,
        Pdu pdu,
        Service service,
        Via via,
        TextStatus status,
        int tries,
        @Nullable Integer seq,
        int station,
        @Nullable String error,
        boolean pings,
        Times times) {

    /** The start of a query whose rows {@link #read} takes. */
    public static final String SELECT = """
            SELECT *,
                (SELECT min(due_ms) FROM deliveries INDEXED BY of_text WHERE text_id = texts.id AND is_first) AS due_ms
            FROM texts
            """;

    /**
     * A text's life, as it was recorded.
     *
     * @param expires from when it is not transmitted
     * @param due its next try; none if it is finished, or behind another
     * @param finished when it got its outcome
     * @param age the real time since it was queued, whatever has been done to the calendar
     */
    public record Times(
            Instant queued,
            Instant expires,
            @Nullable Instant due,
            @Nullable Instant finished,
            Duration age) {}

    /** Reads a text as it stands at a time, since only a dispatcher records that one has expired. One that was sent to a radio
     * which may have been off still waits. */
    public static QueuedText read(ResultSet row, Instant now) throws SQLException {
        Instant queued = Instant.ofEpochMilli(row.getLong("queued_ms"));
        Instant expires = Instant.ofEpochMilli(row.getLong("expires_ms"));
        Instant finished = Transaction.recordedTime(row, "finished");
        TextStatus status = TextStatus.parse(row.getString("status"));
        boolean pings = row.getBoolean("pings");
        if (status == TextStatus.QUEUED && !expires.isAfter(now)) {
            status = pings && row.getInt("tries") > 0 ? TextStatus.SENT : TextStatus.EXPIRED;
            finished = expires;
        } else if (row.getObject("again_ms") != null && expires.isAfter(now)) {
            status = TextStatus.QUEUED;
            finished = null;
        }
        var times = new Times(
                requireNonNull(Transaction.recordedTime(row, "queued")),
                expires,
                finished == null ? Transaction.time(row, "due_ms") : null,
                finished,
                Duration.between(queued, now));
        Target to = Target.parse(row.getString("target"));
        int groupCai = to.kind() == Target.Kind.GROUP ? row.getInt("group_cai") : 0;
        var scope = new Scope(
                row.getString("link"),
                row.getInt("cai"),
                groupCai,
                Scope.parseStations(row.getString("stations")),
                row.getLong("question_id"));
        Service service = Choices.named(Service.values(), row.getString("service"));
        Integer seq = row.getObject("seq") == null ? null : row.getInt("seq") & 0x7F;
        String stationColumn = row.getString("station");
        int station = stationColumn == null ? 0 : Ipv4.parse(stationColumn);
        return new QueuedText(
                row.getLong("id"),
                Choices.named(TextKind.values(), row.getString("kind")),
                scope,
                to,
                TextColumns.readPdu(row),
                service,
                new Via(0, row.getInt("port") & 0xFFFF, 0),
                status,
                row.getInt("tries"),
                seq,
                station,
                row.getString("error"),
                pings,
                times);
    }

    public static List<QueuedText> where(Transaction tx, String condition, @Nullable Object... values)
            throws SQLException {
        return tx.rows(SELECT + "WHERE " + condition, row -> read(row, tx.now()), values);
    }

    public static @Nullable QueuedText find(Transaction tx, long id) throws SQLException {
        return tx.first(SELECT + "WHERE id = ?", row -> read(row, tx.now()), id);
    }

    public boolean waits() {
        return status == TextStatus.QUEUED;
    }

    public boolean isCancelled() {
        return status == TextStatus.CANCELLED;
    }

    /** One try of it. A number that it has before its first try is the user's own choice. */
    public Request request(SendPolicy policy) {
        var request = new Request(to, pdu, service, via, Request.Numbering.NEXT, policy);
        if (seq == null) {
            return request;
        }
        return request.numbered(seq, tries == 0 ? Request.Numbering.FIXED : Request.Numbering.RESUMED);
    }

    /** The same with other words. */
    QueuedText withBody(String body) {
        Pdu reworded = pdu instanceof Text text
                ? new Text(text.seq(), text.ackRequested(), text.address(), text.subject(), body)
                : Format.of(pdu).plainText(body);
        return new QueuedText(
                id, kind, scope, to, reworded, service, via, status, tries, seq, station, error, pings, times);
    }
}

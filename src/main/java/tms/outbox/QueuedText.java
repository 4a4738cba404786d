package tms.outbox;

import static java.util.Objects.requireNonNull;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tms.link.Via;
import tms.message.Format;
import tms.protocol.Ipv4;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.station.Request;
import tms.station.SendPolicy;
import tms.strings.Choices;

/**
 * A text of the outbox.
 *
 * @param id what it is cancelled by
 * @param scope the radios that it is for
 * @param to its target
 * @param pdu the text, not numbered
 * @param service how urgent it is
 * @param port the radio's port, or 0 for the format's own
 * @param status queued, expired, cancelled, or an outcome as send names it
 * @param tries how often it has been tried
 * @param seq its number, once it has one
 * @param station the control station that delivered it, or 0
 * @param error why its latest try failed, where that is known
 * @param queued when it was stored
 * @param expires from when it is not transmitted
 * @param due its next try; none if it is finished, or behind another
 * @param finished when it got its outcome
 */
public record QueuedText(
        long id,
        Scope scope,
        Target to,
        Pdu pdu,
        Service service,
        int port,
        String status,
        int tries,
        @Nullable Integer seq,
        int station,
        @Nullable String error,
        Instant queued,
        Instant expires,
        @Nullable Instant due,
        @Nullable Instant finished) {
    public static final String QUEUED = "queued";
    static final String EXPIRED = "expired";
    static final String CANCELLED = "cancelled";

    static QueuedText read(ResultSet row) throws SQLException {
        Pdu pdu = Choices.named(Format.values(), row.getString("format")) == Format.MOTOROLA
                ? new Text(
                        0,
                        row.getBoolean("ack_requested"),
                        row.getString("address"),
                        row.getString("subject"),
                        row.getString("text"))
                : new PlainText(row.getString("text"));
        String station = row.getString("station");
        return new QueuedText(
                row.getLong("id"),
                new Scope(row.getString("link"), row.getInt("cai"), row.getInt("group_cai")),
                Target.parse(row.getString("target")),
                pdu,
                Choices.named(Service.values(), row.getString("service")),
                row.getInt("port") & 0xFFFF,
                row.getString("status"),
                row.getInt("tries"),
                row.getObject("seq") == null ? null : row.getInt("seq") & 0x7F,
                station == null ? 0 : Ipv4.parse(station),
                row.getString("error"),
                Instant.ofEpochMilli(row.getLong("queued_ms")),
                Instant.ofEpochMilli(row.getLong("expires_ms")),
                time(row, "due_ms"),
                time(row, "finished_ms"));
    }

    private static @Nullable Instant time(ResultSet row, String column) throws SQLException {
        return row.getObject(column) == null ? null : Instant.ofEpochMilli(row.getLong(column));
    }

    /** The text as it stands at a time, since only a command that delivers records that it has expired. */
    QueuedText at(Instant now) {
        return waits() && !expires.isAfter(now)
                ? new QueuedText(
                        id, scope, to, pdu, service, port, EXPIRED, tries, seq, station, error, queued, expires, null,
                        expires)
                : this;
    }

    public boolean waits() {
        return status.equals(QUEUED);
    }

    public boolean isCancelled() {
        return status.equals(CANCELLED);
    }

    public boolean succeeded() {
        return status.equals("delivered") || status.equals("sent");
    }

    boolean says(Request request) {
        return Arrays.equals(
                        pdu.encode(),
                        (request.pdu() instanceof Text text ? text.withSeq(0) : requireNonNull(request.pdu())).encode())
                && service == request.service()
                && port == request.via().port();
    }

    /** One that yields has been tried, and its radio has not been heard since. */
    Request request(SendPolicy policy, boolean yields) {
        var kept = new Request.Kept(queued.toEpochMilli() * 1_000_003 + id, expires, yields);
        return new Request(
                to,
                pdu instanceof Text text && seq != null ? text.withSeq(seq) : pdu,
                service,
                new Via(0, port, 0),
                seq == null ? Request.Numbering.NEXT : Request.Numbering.FIXED,
                policy,
                kept);
    }
}

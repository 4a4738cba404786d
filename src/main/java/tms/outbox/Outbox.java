package tms.outbox;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import tms.delivery.OutgoingMessage;
import tms.message.Format;
import tms.protocol.PlainText;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.station.Request;
import tms.strings.BadInputException;
import tms.strings.Choices;
import tms.system.FolderLock;
import tms.system.StateFolder;

/** The texts that wait for their radios, as people put them in, look at them and take them back. */
public final class Outbox implements Closeable {
    private static final int LIMIT = 100_000;
    private static final Duration HISTORY = Duration.ofDays(30);

    private final Database database;
    private final InstantSource calendar;

    public Outbox(StateFolder folder, InstantSource calendar) {
        database = new Database(folder);
        this.calendar = calendar;
    }

    /** Stores all of some messages or none. When it returns, with an ID for each, they are on the disk. */
    public List<Long> add(Scope scope, List<OutgoingMessage> messages, Duration life) throws IOException {
        return database.transaction(true, () -> {
            Instant now = calendar.instant();
            tidy(now);
            List<Long> ids = new ArrayList<>();
            for (int from = 0, to = 1; from < messages.size(); to++) {
                if (to == messages.size() || !messages.get(to).continues(messages.get(to - 1))) {
                    store(scope, messages.subList(from, to), now, now.plus(life), ids);
                    from = to;
                }
            }
            long waiting =
                    database.number("SELECT count(*) FROM texts WHERE status = 'queued' AND expires_ms > ?", now);
            if (waiting > LIMIT) {
                throw new BadInputException(
                        "the outbox would hold " + waiting + " texts, and the limit is 100,000; nothing was queued.\n"
                                + "Deliver some with 'tms outbox run', or cancel some with 'tms outbox cancel'.");
            }
            return ids;
        });
    }

    /** Stores the parts of one text, unless they are the last that wait for its target. */
    private void store(Scope scope, List<OutgoingMessage> parts, Instant now, Instant expires, List<Long> ids)
            throws IOException {
        String target = parts.get(0).request().to().toString();
        List<QueuedText> last = database.rows(
                "SELECT * FROM texts WHERE status = 'queued' AND " + Scope.MATCHES
                        + " AND target = ?4 ORDER BY id DESC LIMIT ?5",
                QueuedText::read,
                scope.and(target, parts.size()));
        Collections.reverse(last);
        boolean repeat = last.size() == parts.size();
        for (int i = 0; repeat && i < parts.size(); i++) {
            repeat =
                    last.get(i).at(now).waits() && last.get(i).says(parts.get(i).request());
        }
        for (int i = 0; i < parts.size(); i++) {
            if (repeat) {
                database.update(
                        "UPDATE texts SET expires_ms = max(expires_ms, ?) WHERE id = ?",
                        expires,
                        last.get(i).id());
            }
            ids.add(
                    repeat
                            ? last.get(i).id()
                            : insert(scope, parts.get(i).request(), now, expires, last.isEmpty() && i == 0));
        }
    }

    private long insert(Scope scope, Request request, Instant now, Instant expires, boolean first) throws IOException {
        Text text = request.pdu() instanceof Text motorola
                ? motorola
                : new Text(0, false, "", "", ((PlainText) requireNonNull(request.pdu())).body());
        database.update(
                """
                INSERT INTO texts (link, cai, group_cai, target, text, subject, address, format, service, ack_requested,
                  port, seq, urgency, queued_ms, expires_ms, due_ms) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
                """,
                scope.and(
                        request.to().toString(),
                        text.body(),
                        text.subject(),
                        text.address(),
                        Choices.name(request.pdu() instanceof Text ? Format.MOTOROLA : Format.DMR_STANDARD),
                        Choices.name(request.service()),
                        text.ackRequested(),
                        request.via().port(),
                        request.numbering() == Request.Numbering.FIXED ? text.seq() : null,
                        request.service().urgency(),
                        now,
                        expires,
                        first ? now : null));
        return database.number("SELECT last_insert_rowid()");
    }

    /** Keeps the file from growing, even where nothing ever delivers. */
    private void tidy(Instant now) throws IOException {
        database.update(
                "UPDATE texts SET status = 'expired', finished_ms = expires_ms WHERE status = 'queued' AND expires_ms < ?",
                now.minus(HISTORY));
        database.update("DELETE FROM texts WHERE finished_ms < ?", now.minus(HISTORY));
    }

    /** Hands over what waits, oldest first; or all, with what has been finished in the last 30 days. */
    public void list(boolean all, Consumer<QueuedText> sink) throws IOException {
        Instant now = calendar.instant();
        if (database.exists()) {
            database.each(
                    all
                            ? "SELECT * FROM texts WHERE coalesce(finished_ms, expires_ms) > ? ORDER BY id"
                            : "SELECT * FROM texts WHERE status = 'queued' AND +expires_ms > ? ORDER BY id",
                    QueuedText::read,
                    text -> sink.accept(text.at(now)),
                    all ? now.minus(HISTORY) : now);
        }
    }

    /** How many texts wait, for each set of radios that has any. */
    public Map<Scope, Long> waiting() throws IOException {
        Map<Scope, Long> counts = new LinkedHashMap<>();
        if (database.exists()) {
            database.each(
                    "SELECT link, cai, group_cai, count(*) FROM texts WHERE status = 'queued' AND expires_ms > ? GROUP BY 1, 2, 3",
                    row -> Map.entry(new Scope(row.getString(1), row.getInt(2), row.getInt(3)), row.getLong(4)),
                    count -> counts.put(count.getKey(), count.getValue()),
                    calendar.instant());
        }
        return counts;
    }

    /** Whether a command is running that delivers for these radios. */
    public boolean isServed(Scope scope) throws IOException {
        return FolderLock.isTaken(database.folder(), scope.lock());
    }

    /** The IDs of the texts that wait for some targets. */
    public List<Long> waitingFor(Set<Target> targets) throws IOException {
        List<Long> ids = new ArrayList<>();
        list(false, text -> {
            if (targets.contains(text.to())) {
                ids.add(text.id());
            }
        });
        return ids;
    }

    /** Takes texts back, and returns each as it stands then: one that had gone already has its outcome. */
    public List<QueuedText> cancel(List<Long> ids) throws IOException {
        Set<Scope> scopes = new HashSet<>();
        for (QueuedText text : find(ids)) {
            scopes.add(text.scope());
        }
        if (!ids.isEmpty()) {
            database.transaction(true, () -> {
                for (long id : ids) {
                    database.update(
                            "UPDATE texts SET status = 'cancelled', finished_ms = ?1 WHERE id = ?2 AND status = 'queued' AND expires_ms > ?1",
                            calendar.instant(),
                            id);
                }
                return true;
            });
        }
        for (Scope scope : scopes) {
            // Until the command that delivers has seen this, it may still transmit one of them.
            LockSupport.parkNanos(
                    isServed(scope) ? OutboxDispatcher.GLANCE.plusMillis(200).toNanos() : 0);
        }
        return find(ids);
    }

    private List<QueuedText> find(List<Long> ids) throws IOException {
        List<QueuedText> texts = new ArrayList<>();
        for (long id : ids) {
            List<QueuedText> found = database.exists()
                    ? database.rows("SELECT * FROM texts WHERE id = ?", QueuedText::read, id)
                    : List.of();
            if (found.isEmpty()) {
                throw new BadInputException("the outbox has no text " + id + "; 'tms outbox' lists the IDs");
            }
            texts.add(found.get(0).at(calendar.instant()));
        }
        return texts;
    }

    @Override
    public void close() throws IOException {
        database.close();
    }
}

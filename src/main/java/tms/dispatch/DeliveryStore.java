package tms.dispatch;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.alarm.Escalation;
import tms.alarm.QuestionStep;
import tms.history.HistoryWriter;
import tms.link.LinkConfig;
import tms.outbox.Counters;
import tms.outbox.DeliveryLines;
import tms.outbox.QueuedText;
import tms.outbox.RadioTable;
import tms.outbox.TextStatus;
import tms.outbox.TextTable;
import tms.protocol.Ipv4;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.station.Backoff;
import tms.station.Outcome;
import tms.station.Precedence;
import tms.station.cache.LastHeardStore;
import tms.store.Database;
import tms.store.Sql;
import tms.strings.Wording;
import tms.system.Log;
import tms.system.SteadyClock;

/**
 * One deliverer's record of its tries. It runs on the dispatcher's worker, and may wait for the database.
 *
 * <p>A delivery goes through these states, which any process can see:
 *
 * <pre>
 * behind   -> first    those before it in its line have ended ({@link DeliveryLines})
 * first    -> claimed  it was due, and {@link #claim} gave a permit
 * claimed  -> first    the permit was not used
 * claimed  -> tried    it was transmitted
 * tried    -> claimed  the try goes on, by another station or after an outage
 * tried    -> first    the try failed, and it is due again after a pause; or its deliverer ended, and it is due at once
 * tried    -> deleted  it has its outcome, which becomes its text's
 * deleted  -> first    it was sent, and then refused late
 * any      -> deleted  its text was cancelled or has expired
 * </pre>
 */
final class DeliveryStore {
    private static final Log LOG = Log.of(DeliveryStore.class);

    /**
     * A radio's text gets short pauses after as many refusals as a direct send retries. More mean that it is out of
     * range.
     */
    private static final int BRIEF_REFUSALS = 2;

    /** A change to be stored. It returns the ID of a text that it has finished, if it has. */
    @FunctionalInterface
    interface Change {
        @Nullable
        Long apply(Sql sql, Instant now) throws SQLException;
    }

    private final Database database;
    private final long deliverer;

    private final LinkConfig config;
    private final @Nullable Duration history;
    private final List<String> warnings = new ArrayList<>();

    DeliveryStore(Database database, long deliverer, LinkConfig config, @Nullable Duration history) {
        this.config = config;
        this.history = history;
        this.database = database;
        this.deliverer = deliverer;
    }

    /**
     * The one place that decides whether a stored text may go. The next try's time is stored with the permit, so that
     * no other deliverer takes the text meanwhile, and a process that keeps dying floods nobody.
     *
     * @param continuing whether this try has been transmitted before
     * @param wait how long the outcome of this transmission may take
     * @return the time until the text expires, or zero if it may not go
     */
    Duration claim(Delivery delivery, boolean continuing, Duration wait) throws IOException {
        return database.write(Database.Durability.KILL, (sql, now) -> {
            String query = """
                    SELECT expires_ms FROM deliveries JOIN texts ON texts.id = text_id
                    WHERE deliveries.id = ?1 AND is_first AND expires_ms > ?2
                        AND iif(?3,
                            EXISTS (SELECT 1 FROM claims WHERE delivery_id = ?1 AND deliverer = ?4),
                            due_ms <= ?2)""";
            long expires = sql.number(query, delivery.id(), now, continuing, deliverer);
            if (expires == 0) {
                return Duration.ZERO;
            }
            // The margin covers the time from here to the air, and from the outcome back to here.
            Instant until = now.plus(wait).plus(Backoff.afterRefusal(0, Backoff.afterSilence(0)));
            Instant due = until;
            if (!continuing && awaitsAnswer(sql, delivery)) {
                due = SteadyClock.later(until, now.plus(Backoff.afterSilence(count(sql, delivery, "tries"))));
            }
            sql.update(
                    "REPLACE INTO claims VALUES (?, ?, ?, 1, ?)",
                    delivery.id(),
                    delivery.text().id(),
                    deliverer,
                    until);
            sql.update(
                    "UPDATE deliveries SET tried_ms = ?, due_ms = max(due_ms, ?) WHERE id = ?",
                    now,
                    due,
                    delivery.id());
            return Duration.between(now, Instant.ofEpochMilli(expires));
        });
    }

    private static boolean awaitsAnswer(Sql sql, Delivery delivery) throws SQLException {
        return count(sql, delivery, "answer_port") != 0;
    }

    private static int count(Sql sql, Delivery delivery, String column) throws SQLException {
        return (int) sql.number("SELECT " + column + " FROM deliveries WHERE id = ?", delivery.id());
    }

    /** The IDs of the texts that some changes have finished, and what the user should know. */
    record Applied(List<Long> finished, List<String> warnings) {}

    /** Stores all of some changes or none. */
    Applied apply(List<Change> changes) throws IOException {
        return database.write(Database.Durability.KILL, (sql, now) -> {
            warnings.clear();
            List<Long> finished = new ArrayList<>();
            for (Change change : changes) {
                Long textId = change.apply(sql, now);
                if (textId != null) {
                    finished.add(textId);
                }
            }
            return new Applied(finished, List.copyOf(warnings));
        });
    }

    /**
     * The first transmission of a try has left. From now on a text that awaits an answer gives way to other traffic.
     */
    Change transmitted(Delivery delivery, @Nullable Integer seq) {
        return (sql, now) -> {
            Counters.transmitted(sql, delivery.text().id(), now);
            sql.update(
                    "UPDATE texts SET tries = tries + 1, seq = ? WHERE id = ?",
                    seq,
                    delivery.text().id());
            sql.update(
                    "UPDATE deliveries SET tries = tries + 1, rank = iif(answer_port, ?, rank) WHERE id = ?",
                    Precedence.YIELDING,
                    delivery.id());
            QueuedText text = delivery.text();
            if (history != null) {
                new HistoryWriter(sql, now, history).addQueued(text.id(), text.id());
            }
            if (delivery.asks()) {
                questionTransmitted(sql, delivery, now);
            }
            return permitEnded(delivery).apply(sql, now);
        };
    }

    private static boolean asksAcknowledgement(QueuedText text) {
        return text.pdu() instanceof Text motorola && motorola.ackRequested();
    }

    /** Behind a control station every radio should acknowledge. Behind a hotspot there are radios of all makes. */
    private boolean isExpectedToAcknowledge(QueuedText text) {
        return config.hidesRepeats() || hasAcknowledged(text);
    }

    private boolean hasAcknowledged(QueuedText text) {
        return LastHeardStore.hasEverAcknowledged(
                database.folder(), config.network().address(text.to()));
    }

    private RadioTable radios(Sql sql) {
        return new RadioTable(sql, config.kind(), config.network().cai());
    }

    /** A hotspot may have died unnoticed, so there the target's wait starts only with the try's outcome. */
    private void questionTransmitted(Sql sql, Delivery delivery, Instant now) throws SQLException {
        QueuedText text = delivery.text();
        var escalation = new Escalation(sql, now);
        if (config.hidesRepeats()) {
            escalation.startWait(text);
        }
        if (!asksAcknowledgement(text) || !isExpectedToAcknowledge(text)) {
            escalation.reached(text, QuestionStep.Kind.SENT);
        } else if (!hasAcknowledged(text) || delivery.silences().radioIsThere()) {
            // Its answer may be all that this radio ever sends. A ping that it misses takes this back.
            escalation.reached(text, QuestionStep.Kind.TRIED);
        }
    }

    private static void passOver(Sql sql, Delivery delivery, QuestionStep.Kind why, String cause, Instant now)
            throws SQLException {
        if (delivery.asks()) {
            new Escalation(sql, now).failed(delivery.text(), why, cause);
        }
    }

    private static void refuseQuestion(Sql sql, Delivery delivery, String cause, Instant now) throws SQLException {
        // Other stations may have sent a part.
        if (delivery.asks() && !delivery.isPart()) {
            new Escalation(sql, now).notReached(delivery.text());
        }
        passOver(sql, delivery, QuestionStep.Kind.UNREACHABLE, cause, now);
    }

    /** A permit has been used or given up, while its try goes on. */
    Change permitEnded(Delivery delivery) {
        return (sql, now) -> {
            sql.update(
                    "UPDATE claims SET unsent = 0 WHERE delivery_id = ? AND deliverer = ?", delivery.id(), deliverer);
            return null;
        };
    }

    /** The permit that was to start a try has not been used, so the text is due as before. */
    Change notTransmitted(Delivery delivery) {
        return (sql, now) -> {
            if (deleteClaim(sql, delivery)) {
                sql.update("UPDATE deliveries SET due_ms = min(due_ms, ?) WHERE id = ?", now, delivery.id());
            }
            return null;
        };
    }

    /** A try has been given up before its end. The next keeps the time that the permit gave it. */
    Change withdrawn(Delivery delivery) {
        return (sql, now) -> {
            deleteClaim(sql, delivery);
            return null;
        };
    }

    Change failedLocally(Delivery delivery, String cause) {
        return (sql, now) -> {
            setError(sql, delivery, cause);
            passOver(sql, delivery, QuestionStep.Kind.UNREACHABLE, cause, now);
            Instant due = now.plus(Backoff.afterSilence(0));
            sql.update("UPDATE deliveries SET due_ms = max(due_ms, ?) WHERE id = ?", due, delivery.id());
            return withdrawn(delivery).apply(sql, now);
        };
    }

    /**
     * Where a retry may show twice, silence ends a text after its retries, unless its radio is known to acknowledge.
     */
    Change silent(Delivery delivery, Outcome outcome) {
        return (sql, now) -> {
            QueuedText text = delivery.text();
            sql.update("UPDATE deliveries SET silences = silences + 1, interruptions = 0 WHERE id = ?", delivery.id());
            setError(sql, delivery, null);
            RadioTable.Radio radio = radios(sql).find(text.to());
            if (config.hidesRepeats() && !radio.isSilent()) {
                passOverEverywhere(sql, delivery, now);
            } else if (delivery.asks()) {
                new Escalation(sql, now).startWait(text);
            }
            long retries = sql.number("SELECT retries FROM texts WHERE id = ?", text.id());
            if (isExpectedToAcknowledge(text) || count(sql, delivery, "silences") <= retries) {
                LOG.debug("text ", text.id(), " had no answer, and waits for its next try");
                return withdrawn(delivery).apply(sql, now);
            }
            if (count(sql, delivery, "present_tries") > 0) {
                return endAsSilent(sql, delivery, radio, now);
            }
            return finished(delivery, outcome).apply(sql, now);
        };
    }

    private void passOverEverywhere(Sql sql, Delivery delivery, Instant now) throws SQLException {
        passOver(sql, delivery, QuestionStep.Kind.SILENT, "", now);
        new Escalation(sql, now)
                .passOverWherePending(
                        config, delivery.text().to(), delivery.scope().questionId());
    }

    /** The ping after an unanswered try has ended. See {@link SilenceRule}. */
    Change pinged(Delivery delivery, boolean answered) {
        return (sql, now) -> {
            QueuedText text = delivery.text();
            long tried = sql.number(
                    "SELECT tried_ms FROM deliveries WHERE id = ?1 AND NOT EXISTS (SELECT 1 FROM claims WHERE delivery_id = ?1)",
                    delivery.id());
            if (tried == 0) {
                return null; // it has ended meanwhile, or is being tried again
            }
            RadioTable.Radio before = radios(sql).find(text.to());
            boolean hasAcknowledged = hasAcknowledged(text);
            LastHeardStore.LastHeard heard = LastHeardStore.find(database.folder(), config.network(), text.to());
            if (!answered && !SilenceRule.wasJustHeard(before, hasAcknowledged, heard, now)) {
                absent(sql, delivery, before, now);
                return null;
            }
            var radio = new RadioTable.Radio(before.isSilent(), answered || before.answersPings(), now);
            radios(sql).put(text.to(), radio);
            sql.update("UPDATE deliveries SET present_tries = present_tries + 1 WHERE id = ?", delivery.id());
            if (count(sql, delivery, "present_tries")
                    >= SilenceRule.triesNeeded(
                            before, hasAcknowledged, config.hidesRepeats(), Instant.ofEpochMilli(tried))) {
                return endAsSilent(sql, delivery, radio, now);
            }
            LOG.debug(text.to(), " is there, so text ", text.id(), " goes again");
            DeliveryLines.retryNow(sql, now, delivery.id());
            return null;
        };
    }

    /** A radio behind a hotspot may have its radio check switched off, so there a missed ping says nothing of a question. */
    private void absent(Sql sql, Delivery delivery, RadioTable.Radio radio, Instant now) throws SQLException {
        sql.update("UPDATE deliveries SET present_tries = 0 WHERE id = ?", delivery.id());
        if (!config.hidesRepeats()) {
            return;
        }
        if (delivery.asks()) {
            new Escalation(sql, now).notReached(delivery.text());
        }
        if (radio.isSilent()) {
            passOverEverywhere(sql, delivery, now);
        }
    }

    private @Nullable Long endAsSilent(Sql sql, Delivery delivery, RadioTable.Radio radio, Instant now)
            throws SQLException {
        Target to = delivery.text().to();
        if (!radio.isSilent()) {
            radios(sql).put(to, new RadioTable.Radio(true, radio.answersPings(), radio.present()));
            boolean isTotal =
                    radios(sql).silence(database.folder(), config.network()).isTotal();
            warnings.add("radio " + to + (radio.answersPings() ? " answers pings" : " was just heard")
                    + ", but acknowledges no text, so its texts end as unconfirmed.\n"
                    + config.adviceOnSilentRadios(isTotal));
        }
        var outcome = new Outcome(
                Outcome.Status.UNCONFIRMED,
                null,
                0,
                Duration.ZERO,
                0,
                "the radio is there, but does not acknowledge",
                false);
        return finished(delivery, outcome).apply(sql, now);
    }

    /** A talkgroup is never heard, which would bring its next try forward, so its pauses stay short. */
    Change refused(Delivery delivery, String cause, Duration timeout) {
        return (sql, now) -> {
            deleteClaim(sql, delivery);
            setError(sql, delivery, cause);
            refuseQuestion(sql, delivery, cause, now);
            int refusals = count(sql, delivery, "refusals");
            LOG.debug("text ", delivery.text().id(), " was refused, and waits for its next try: ", cause);
            if (delivery.text().to().isGroup() || refusals < BRIEF_REFUSALS) {
                Instant due = now.plus(Backoff.afterRefusal(refusals, timeout));
                // A retry keeps its early turn, so those of a long list would all go ahead of a new alarm.
                boolean yields = delivery.inList() && !delivery.text().to().isGroup();
                sql.update(
                        "UPDATE deliveries SET refusals = refusals + 1, interruptions = 0, rank = iif(?, ?, urgency), due_ms = ? WHERE id = ?",
                        yields,
                        Precedence.YIELDING,
                        due,
                        delivery.id());
            } else {
                Instant due = now.plus(Backoff.afterSilence(refusals - BRIEF_REFUSALS));
                sql.update(
                        "UPDATE deliveries SET refusals = refusals + 1, rank = ?, due_ms = ? WHERE id = ?",
                        Precedence.YIELDING,
                        due,
                        delivery.id());
            }
            return null;
        };
    }

    /**
     * What a radio has got stands, even if the text was cancelled a moment too late. A text in parts is sent only when
     * every station has sent it.
     */
    Change finished(Delivery delivery, Outcome outcome) {
        return (sql, now) -> {
            long textId = delivery.text().id();
            deleteClaim(sql, delivery);
            if (outcome.status() == Outcome.Status.DELIVERED || outcome.status() == Outcome.Status.REJECTED) {
                radios(sql).acknowledged(delivery.text().to());
            }
            if (outcome.status() == Outcome.Status.REJECTED) {
                passOver(sql, delivery, QuestionStep.Kind.REJECTED, "", now);
            } else if (outcome.status() == Outcome.Status.DELIVERED && delivery.asks()) {
                new Escalation(sql, now).reached(delivery.text(), QuestionStep.Kind.DELIVERED);
            }
            boolean wasWaiting = sql.update("DELETE FROM deliveries WHERE id = ?", delivery.id()) > 0;
            boolean othersWait = sql.number("SELECT 1 FROM deliveries WHERE text_id = ? LIMIT 1", textId) != 0;
            if (othersWait || (delivery.isPart() && !wasWaiting)) {
                return null;
            }
            LOG.debug("text ", textId, " is ", Wording.key(outcome.status()));
            String station = outcome.station() == 0 || delivery.isPart() ? null : Ipv4.format(outcome.station());
            TextStatus status = TextStatus.of(outcome.status());
            return new TextTable(sql, now).finish(textId, status, station, outcome.error()) ? textId : null;
        };
    }

    /** Puts a delivery that was recorded as sent back in its line. */
    Change refusedLate(Delivery delivery, String cause, Duration timeout) {
        return (sql, now) -> {
            QueuedText text = delivery.text();
            if (!new TextTable(sql, now).requeue(text.id())) {
                return null;
            }
            setError(sql, delivery, cause);
            long lastIdBefore = DeliveryLines.lastId(sql);
            Instant due = now.plus(Backoff.afterRefusal(text.tries(), timeout));
            sql.update(
                    """
                    INSERT INTO deliveries (text_id, scope_id, target, urgency, rank, answer_port, number_key,
                        is_part, is_first, due_ms, tries, refusals, tried_ms)
                    VALUES (?1, ?2, ?3, ?4, ?4, 0, ?5, ?6, 0, ?7, ?8, ?8, ?9)""",
                    text.id(),
                    delivery.scope().id(sql),
                    text.to().toString(),
                    delivery.urgency(),
                    delivery.numberKey(),
                    delivery.isPart(),
                    due,
                    text.tries() + 1,
                    now);
            DeliveryLines.markFirsts(sql, lastIdBefore);
            refuseQuestion(sql, delivery, cause, now);
            return null;
        };
    }

    private boolean deleteClaim(Sql sql, Delivery delivery) throws SQLException {
        return sql.update("DELETE FROM claims WHERE delivery_id = ? AND deliverer = ?", delivery.id(), deliverer) > 0;
    }

    private static void setError(Sql sql, Delivery delivery, @Nullable String cause) throws SQLException {
        sql.update(
                "UPDATE texts SET error = ? WHERE id = ? AND status = 'queued'",
                cause,
                delivery.text().id());
    }
}

package tms.outbox;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tms.history.HistoryWriter;
import tms.link.LinkConfig;
import tms.protocol.Ipv4;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.station.Backoff;
import tms.station.Outcome;
import tms.station.Precedence;
import tms.station.cache.LastHeardStore;
import tms.store.Store;
import tms.store.Transaction;
import tms.strings.Wording;
import tms.system.Log;
import tms.system.SteadyClock;

/**
 * Stores what becomes of each try. It runs on the dispatcher's worker, and may wait for the database.
 *
 * <p>A delivery goes through these states, which any process can see:
 *
 * <pre>
 * behind   -> first    those before it in its line have ended ({@link DeliveryLines})
 * first    -> claimed  it was due, and {@link #claim} gave a permit
 * claimed  -> first    the permit was not used
 * claimed  -> tried    it was transmitted
 * tried    -> claimed  the try goes on, by another station or after an outage
 * tried    -> first    the try failed, and it is due again after a pause; or its sponsor ended, and it is due at once
 * tried    -> deleted  it has its outcome, which becomes its text's
 * deleted  -> first    it was sent, and then refused late
 * any      -> deleted  its text was cancelled or has expired
 * </pre>
 */
final class TryRecorder {
    private static final Log LOG = Log.of(TryRecorder.class);

    /** The time from a permit to the air, and from the outcome back to the store. */
    private static final Duration CLAIM_MARGIN = Duration.ofSeconds(4);

    /** A change to be stored. It returns the ID of a text that it has finished, if it has. */
    @FunctionalInterface
    interface Change {
        @Nullable
        Long apply(Transaction tx) throws SQLException;
    }

    private final Store store;
    private final LinkConfig config;
    private final Function<Transaction, Followup> followups;
    private final List<String> warnings = new ArrayList<>();

    TryRecorder(Store store, Function<Transaction, Followup> followups) {
        this.store = store;
        config = store.config();
        this.followups = followups;
    }

    /**
     * The one place that decides whether a stored text may go. The next try's time is stored with the permit, so that
     * no other process takes the text meanwhile, and a process that keeps dying floods nobody.
     *
     * @param continuing whether this try has been transmitted before
     * @param wait how long the outcome of this transmission may take
     * @return the time until the text expires, or zero if it may not go
     */
    Duration claim(Delivery delivery, boolean continuing, Duration wait) throws IOException {
        return store.write(Store.Durability.KILL, tx -> {
            String query = """
                    SELECT expires_ms FROM deliveries JOIN texts ON texts.id = text_id
                    WHERE deliveries.id = ?1 AND is_first AND expires_ms > ?2
                        AND iif(?3,
                            EXISTS (SELECT 1 FROM claims WHERE delivery_id = ?1 AND deliverer = ?4),
                            due_ms <= ?2)""";
            long expires = tx.number(query, delivery.id(), tx.now(), continuing, delivery.sponsorId());
            if (expires == 0 || (!continuing && !hasRightStamp(tx, delivery))) {
                return Duration.ZERO;
            }

            if (!continuing && delivery.text().kind() == TextKind.SUMMARY) {
                var summaries = new Summaries(tx);
                if (summaries.dropStaleQuote(delivery.text().id())) {
                    return Duration.ZERO;
                }
                summaries.permitted(delivery.text().id());
            }

            Instant until = tx.now().plus(wait).plus(CLAIM_MARGIN);
            Instant due = until;
            if (!continuing && tx.has("deliveries WHERE id = ? AND answer_port", delivery.id())) {
                due = SteadyClock.later(
                        until,
                        tx.now().plus(Backoff.afterSilence(tries(tx, delivery).all())));
            }
            tx.update(
                    "REPLACE INTO claims VALUES (?, ?, ?, 1, ?)",
                    delivery.id(),
                    delivery.text().id(),
                    delivery.sponsorId(),
                    until);
            tx.update(
                    "UPDATE deliveries SET tried_ms = ?, due_ms = max(due_ms, ?) WHERE id = ?",
                    tx.now(),
                    due,
                    delivery.id());
            return Duration.between(tx.now(), Instant.ofEpochMilli(expires));
        });
    }

    /** A text that has become late while it waited for its turn is offered again, with its stamp or behind it. */
    private boolean hasRightStamp(Transaction tx, Delivery delivery) throws SQLException {
        LateStamp stamp = LateStamp.of(tx, delivery.text().id());
        if (stamp.fits()) {
            return stamp.words().equals(delivery.stamp());
        }
        stamp.queueAheadOf(tx, delivery);
        if (delivery.asks()) {
            followups.apply(tx).startWait(delivery.text());
        }
        return false;
    }

    /** One that has ended meanwhile has none. */
    private static RetryRule.Tries tries(Transaction tx, Delivery delivery) throws SQLException {
        String query =
                "SELECT deliveries.tries, refusals, silences, present_tries, retries FROM deliveries JOIN texts ON texts.id = text_id WHERE deliveries.id = ?";
        RetryRule.Tries tries = tx.first(
                query,
                row -> new RetryRule.Tries(row.getInt(1), row.getInt(2), row.getInt(3), row.getInt(4), row.getInt(5)),
                delivery.id());
        return requireNonNullElse(tries, new RetryRule.Tries(0, 0, 0, 0, 0));
    }

    /** The IDs of the texts that some changes have finished, and what the user should know. */
    record Applied(List<Long> finished, List<String> warnings) {}

    /** Stores all of some changes or none. */
    Applied apply(List<Change> changes) throws IOException {
        return store.write(Store.Durability.KILL, tx -> {
            warnings.clear();
            List<Long> finished = new ArrayList<>();
            for (Change change : changes) {
                Long textId = change.apply(tx);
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
    Change transmitted(Delivery delivery, @Nullable Integer seq, @Nullable Duration history) {
        return tx -> {
            Counters.transmitted(tx, delivery.text().id());
            tx.update(
                    "UPDATE texts SET tries = tries + 1, seq = ? WHERE id = ?",
                    seq,
                    delivery.text().id());
            tx.update(
                    "UPDATE deliveries SET tries = tries + 1, rank = iif(answer_port, ?, rank) WHERE id = ?",
                    Precedence.YIELDING,
                    delivery.id());
            QueuedText text = delivery.text();
            if (history != null) {
                new HistoryWriter(tx, history).addQueued(text.id(), text.id());
            }
            if (delivery.asks()) {
                questionTransmitted(tx, delivery);
            }
            return permitEnded(delivery).apply(tx);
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
                store.folder(), config.network().address(text.to()));
    }

    /** A hotspot may have died unnoticed, so there the target's wait starts only with the try's outcome. */
    private void questionTransmitted(Transaction tx, Delivery delivery) throws SQLException {
        QueuedText text = delivery.text();
        Followup followup = followups.apply(tx);
        followup.transmitted(text);
        if (config.hidesRepeats()) {
            followup.startWait(text);
        }
        if (!asksAcknowledgement(text) || !isExpectedToAcknowledge(text)) {
            followup.reached(text, Followup.Report.SENT);
        } else if (!hasAcknowledged(text) || delivery.silences().radioIsThere()) {
            // Its answer may be all that this radio ever sends. A ping that it misses takes this back.
            followup.reached(text, Followup.Report.TRIED);
        }
    }

    private void passOver(Transaction tx, Delivery delivery, Followup.Report why, String cause) throws SQLException {
        if (delivery.asks()) {
            followups.apply(tx).failed(delivery.text(), why, cause);
        }
    }

    private void refuseQuestion(Transaction tx, Delivery delivery, String cause) throws SQLException {
        // Other stations may have sent a part.
        if (delivery.asks() && !delivery.isPart()) {
            followups.apply(tx).notReached(delivery.text());
        }
        passOver(tx, delivery, Followup.Report.UNREACHABLE, cause);
    }

    /** A permit has been used or given up, while its try goes on. */
    Change permitEnded(Delivery delivery) {
        return tx -> {
            tx.update(
                    "UPDATE claims SET unsent = 0 WHERE delivery_id = ? AND deliverer = ?",
                    delivery.id(),
                    delivery.sponsorId());
            return null;
        };
    }

    /** The permit that was to start a try has not been used, so the text is due as before. */
    Change notTransmitted(Delivery delivery) {
        return tx -> {
            if (deleteClaim(tx, delivery)) {
                tx.update("UPDATE deliveries SET due_ms = min(due_ms, ?) WHERE id = ?", tx.now(), delivery.id());
            }
            return null;
        };
    }

    /** A try has been given up before its end. The next keeps the time that the permit gave it. */
    Change withdrawn(Delivery delivery) {
        return tx -> {
            deleteClaim(tx, delivery);
            return null;
        };
    }

    Change failedLocally(Delivery delivery, String cause) {
        return tx -> {
            setError(tx, delivery, cause);
            passOver(tx, delivery, Followup.Report.UNREACHABLE, cause);
            Instant due = tx.now().plus(Backoff.afterSilence(0));
            tx.update("UPDATE deliveries SET due_ms = max(due_ms, ?) WHERE id = ?", due, delivery.id());
            return withdrawn(delivery).apply(tx);
        };
    }

    Change silent(Delivery delivery, Outcome outcome) {
        return tx -> {
            QueuedText text = delivery.text();
            tx.update("UPDATE deliveries SET silences = silences + 1, interruptions = 0 WHERE id = ?", delivery.id());
            setError(tx, delivery, null);
            RadioTable.Radio radio = new RadioTable(tx).find(text.to());
            if (config.hidesRepeats() && !radio.isSilent()) {
                passOverEverywhere(tx, delivery);
            } else if (delivery.asks()) {
                followups.apply(tx).startWait(text);
            }
            return switch (RetryRule.afterSilence(tries(tx, delivery), isExpectedToAcknowledge(text))) {
                case TRY_AGAIN -> {
                    LOG.debug("text ", text.id(), " had no answer, and waits for its next try");
                    yield withdrawn(delivery).apply(tx);
                }
                case RADIO_NEVER_ACKNOWLEDGES -> endAsSilent(tx, delivery, radio);
                case UNCONFIRMED -> finished(delivery, outcome).apply(tx);
            };
        };
    }

    private void passOverEverywhere(Transaction tx, Delivery delivery) throws SQLException {
        passOver(tx, delivery, Followup.Report.SILENT, "");
        followups.apply(tx).foundSilent(delivery.text());
    }

    /** The ping after an unanswered try has ended. See {@link SilenceRule}. */
    Change pinged(Delivery delivery, boolean answered) {
        return tx -> {
            QueuedText text = delivery.text();
            if (delivery.needsProof()) {
                return UnprovenTexts.pinged(tx, text, answered);
            }
            long tried = tx.number(
                    "SELECT tried_ms FROM deliveries WHERE id = ?1 AND NOT EXISTS (SELECT 1 FROM claims WHERE delivery_id = ?1)",
                    delivery.id());
            if (tried == 0) {
                return null; // it has ended meanwhile, or is being tried again
            }
            RadioTable.Radio before = new RadioTable(tx).find(text.to());
            boolean hasAcknowledged = hasAcknowledged(text);
            LastHeardStore.LastHeard heard = LastHeardStore.find(store.folder(), config.network(), text.to());
            if (!answered && !SilenceRule.wasJustHeard(before, hasAcknowledged, heard, tx.now())) {
                absent(tx, delivery, before);
                return null;
            }
            var radio = new RadioTable.Radio(before.isSilent(), answered || before.answersPings(), tx.now());
            new RadioTable(tx).put(text.to(), radio);
            tx.update("UPDATE deliveries SET present_tries = present_tries + 1 WHERE id = ?", delivery.id());
            if (tries(tx, delivery).presentTries()
                    >= SilenceRule.triesNeeded(
                            before, hasAcknowledged, config.hidesRepeats(), Instant.ofEpochMilli(tried))) {
                return endAsSilent(tx, delivery, radio);
            }
            LOG.debug(text.to(), " is there, so text ", text.id(), " goes again");
            DeliveryLines.retryNow(tx, delivery.id());
            return null;
        };
    }

    /** A radio behind a hotspot may have its radio check switched off, so there a missed ping says nothing of a question. */
    private void absent(Transaction tx, Delivery delivery, RadioTable.Radio radio) throws SQLException {
        tx.update("UPDATE deliveries SET present_tries = 0 WHERE id = ?", delivery.id());
        if (!config.hidesRepeats()) {
            return;
        }
        if (delivery.asks()) {
            followups.apply(tx).notReached(delivery.text());
        }
        if (radio.isSilent()) {
            passOverEverywhere(tx, delivery);
        }
    }

    private @Nullable Long endAsSilent(Transaction tx, Delivery delivery, RadioTable.Radio radio) throws SQLException {
        Target to = delivery.text().to();
        if (!radio.isSilent()) {
            new RadioTable(tx).put(to, new RadioTable.Radio(true, radio.answersPings(), radio.present()));
            boolean isTotal = new RadioTable(tx).silence(store.folder()).isTotal();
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
        return finished(delivery, outcome).apply(tx);
    }

    Change refused(Delivery delivery, String cause, Duration timeout) {
        return tx -> {
            deleteClaim(tx, delivery);
            setError(tx, delivery, cause);
            refuseQuestion(tx, delivery, cause);
            LOG.debug("text ", delivery.text().id(), " was refused, and waits for its next try: ", cause);
            RetryRule.Retry retry = RetryRule.afterRefusal(
                    tries(tx, delivery), delivery.text().to().isGroup(), delivery.inList(), timeout);
            tx.update(
                    "UPDATE deliveries SET refusals = refusals + 1, interruptions = iif(?, 0, interruptions), rank = iif(?, ?, urgency), due_ms = :now + ? WHERE id = ?",
                    retry.isBrief(),
                    retry.yields(),
                    Precedence.YIELDING,
                    retry.pause(),
                    delivery.id());
            return null;
        };
    }

    /**
     * What a radio has got stands, even if the text was cancelled a moment too late. A text in parts is sent only when
     * every station has sent it.
     */
    Change finished(Delivery delivery, Outcome outcome) {
        return tx -> {
            long textId = delivery.text().id();
            deleteClaim(tx, delivery);
            if (outcome.status() == Outcome.Status.DELIVERED || outcome.status() == Outcome.Status.REJECTED) {
                new RadioTable(tx).acknowledged(delivery.text().to());
            }
            if (outcome.status() == Outcome.Status.REJECTED) {
                passOver(tx, delivery, Followup.Report.REJECTED, "");
            } else if (outcome.status() == Outcome.Status.DELIVERED && delivery.asks()) {
                followups.apply(tx).reached(delivery.text(), Followup.Report.DELIVERED);
            }
            boolean wasWaiting = tx.update("DELETE FROM deliveries WHERE id = ?", delivery.id()) > 0;
            boolean othersWait = tx.number("SELECT 1 FROM deliveries WHERE text_id = ? LIMIT 1", textId) != 0;
            if (othersWait || (delivery.isPart() && !wasWaiting)) {
                return null;
            }
            LOG.debug("text ", textId, " is ", Wording.key(outcome.status()));
            String station = outcome.station() == 0 || delivery.isPart() ? null : Ipv4.format(outcome.station());
            TextStatus status = TextStatus.of(outcome.status());
            if (!new TextTable(tx).finish(textId, status, station, outcome.error())) {
                return null;
            }
            return status == TextStatus.SENT && delivery.needsProof() && UnprovenTexts.add(tx, textId) ? null : textId;
        };
    }

    /** Puts a delivery that was recorded as sent back in its line. */
    Change refusedLate(Delivery delivery, String cause, Duration timeout) {
        return tx -> {
            QueuedText text = delivery.text();
            if (!new TextTable(tx).requeue(text.id())) {
                return null;
            }
            setError(tx, delivery, cause);
            DeliveryLines.putBack(tx, delivery, tx.now().plus(Backoff.afterRefusal(text.tries(), timeout)));
            refuseQuestion(tx, delivery, cause);
            return null;
        };
    }

    private boolean deleteClaim(Transaction tx, Delivery delivery) throws SQLException {
        return tx.update(
                        "DELETE FROM claims WHERE delivery_id = ? AND deliverer = ?",
                        delivery.id(),
                        delivery.sponsorId())
                > 0;
    }

    private static void setError(Transaction tx, Delivery delivery, @Nullable String cause) throws SQLException {
        tx.update(
                "UPDATE texts SET error = ? WHERE id = ? AND status = 'queued'",
                cause,
                delivery.text().id());
    }
}

package tms.alarm;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.link.LinkConfig;
import tms.message.Format;
import tms.outbox.QueueOptions;
import tms.outbox.TextKind;
import tms.outbox.TextStatus;
import tms.outbox.TextTable;
import tms.outbox.TextWriter;
import tms.protocol.Pdu;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.request.OutgoingMessage;
import tms.station.Request;
import tms.store.TextColumns;
import tms.store.Transaction;
import tms.strings.Choices;
import tms.strings.Wording;
import tms.system.Sha256;

/** Stores plain texts, but holds those that are cooling down and folds those for which too many wait. Both are off by default. */
final class StormControl {
    private static final int SUMMARY_LENGTH = 138;
    private static final Pattern PART_LABEL = Pattern.compile("^\\d+/\\d+ ");
    private static final String FOR_TARGET = " target = ?1 AND link = ?2 AND cai = ?3 ";

    /** The latest text that was stored under a key. */
    private record Last(TextKind kind, String status, long digest) {}

    private final Transaction tx;
    private final LinkConfig config;
    private final int foldAfter;

    /** With 0, nothing is folded. */
    StormControl(Transaction tx, LinkConfig config, int foldAfter) {
        this.tx = tx;
        this.config = config;
        this.foldAfter = foldAfter;
    }

    List<Receipt.Text> write(List<OutgoingMessage> messages, QueueOptions options, TextKind kind, boolean urgent)
            throws SQLException {
        List<List<Request>> texts = OutgoingMessage.groupParts(messages);
        List<Receipt.Text> receipts = new ArrayList<>(messages.size());
        if (kind == TextKind.ALL_CLEAR && options.key() == null) {
            endCoolDowns(texts);
        }
        if (options.coolDown() == null && !mayFoldAny(texts)) {
            List<Long> ids = new TextWriter(tx, config, options, kind).write(texts);
            for (int i = 0; i < messages.size(); i++) {
                receipts.add(new Receipt.Text(messages.get(i), ids.get(i), Receipt.Fate.QUEUED));
            }
            return receipts;
        }
        for (List<Request> parts : texts) {
            receipts.addAll(writeOne(
                    messages.subList(receipts.size(), receipts.size() + parts.size()), parts, options, kind, urgent));
        }
        return receipts;
    }

    /** A long list is stored in one go, unless it has to be looked at text by text. */
    private boolean mayFoldAny(List<List<Request>> texts) throws SQLException {
        if (foldAfter == 0) {
            return false;
        }
        Map<Target, Long> counts = new HashMap<>();
        for (List<Request> parts : texts) {
            Target to = parts.get(0).to();
            long before = counts.containsKey(to) ? counts.get(to) : waitingCount(to);
            if (before >= foldAfter || (before > 0 && untriedSummary(to) != 0)) {
                return true;
            }
            counts.put(to, before + parts.size());
        }
        return false;
    }

    private List<Receipt.Text> writeOne(
            List<OutgoingMessage> messages, List<Request> parts, QueueOptions options, TextKind kind, boolean urgent)
            throws SQLException {
        Target to = parts.get(0).to();
        long digest = digest(parts, options, kind);
        long repeated = coolingDown(to, digest, options);
        if (repeated != 0) {
            return messages.stream()
                    .map(message -> new Receipt.Text(message, repeated, Receipt.Fate.HELD))
                    .toList();
        }
        boolean wantsFold = !urgent && parts.get(0).service().urgency() == 0 && mustFold(to, options.key(), kind);
        long lastIdBefore = TextWriter.lastId(tx);
        List<Long> ids = new TextWriter(tx, config, options, kind).write(List.of(parts));
        // A text that only renews the last one that waits adds nothing to fold.
        boolean folds = wantsFold && ids.get(0) > lastIdBefore;
        List<Receipt.Text> receipts = new ArrayList<>();
        for (int i = 0; i < ids.size(); i++) {
            tx.update(
                    "UPDATE texts SET digest = ? WHERE id = ?", options.coolDown() == null ? null : digest, ids.get(i));
            if (folds) {
                new TextTable(tx).fold(ids.get(i));
            }
            receipts.add(
                    new Receipt.Text(messages.get(i), ids.get(i), folds ? Receipt.Fate.FOLDED : Receipt.Fate.QUEUED));
        }
        if (folds) {
            summarize(parts, options);
        }
        return receipts;
    }

    /** The store keeps this and not the words, which may be erased sooner. */
    private long digest(List<Request> parts, QueueOptions options, TextKind kind) {
        Request first = parts.get(0);
        var all = new StringJoiner("\0");
        all.add(config.kind() + config.network().cai())
                .add(first.to().toString())
                .add(String.valueOf(options.key()))
                .add(kind.name())
                .add(first.service().name());
        for (int i = 0; i < parts.size(); i++) {
            TextColumns text = TextColumns.of(parts.get(i).pdu());
            all.add(text.subject())
                    .add(options.stamped() && i == 0 ? TextWriter.withoutStamp(text.text()) : text.text());
        }
        return ByteBuffer.wrap(Sha256.of(all.toString().getBytes(UTF_8))).getLong();
    }

    /** The ID of the same text, if that is recent, has not failed, and is still the last word under its key; else 0. */
    private long coolingDown(Target to, long digest, QueueOptions options) throws SQLException {
        Duration coolDown = options.coolDown();
        Last last = last(options.key(), to);
        if (coolDown == null || (last != null && last.digest != digest)) {
            return 0;
        }
        String query = """
        SELECT max(id) FROM texts WHERE digest = ? AND queued_ms > ?
          AND (status IN ('delivered', 'sent', 'unconfirmed', 'folded') OR status = 'queued' AND expires_ms > ?)""";
        return tx.number(query, digest, tx.now().minus(coolDown), tx.now());
    }

    /** An all-clear without a key cannot say which alarm it ends. */
    private void endCoolDowns(List<List<Request>> texts) throws SQLException {
        for (List<Request> parts : texts) {
            String to = parts.get(0).to().toString();
            tx.update(
                    "UPDATE texts INDEXED BY by_digest SET digest = NULL WHERE digest IS NOT NULL AND key IS NULL AND target = ?",
                    to);
        }
    }

    private boolean mustFold(Target to, @Nullable String key, TextKind kind) throws SQLException {
        if (foldAfter == 0 || (waitingCount(to) < foldAfter && untriedSummary(to) == 0)) {
            return false;
        }
        Last last = last(key, to);
        if (last == null) {
            return kind != TextKind.ALL_CLEAR;
        }
        // A radio that has been shown this alarm, or will be, must not be left with an outdated last word.
        if (last.status.equals(TextStatus.FOLDED.key())) {
            return last.kind == kind || neverShown(key, to);
        }
        boolean replacesWaiting = last.status.equals(TextStatus.QUEUED.key());
        return kind == TextKind.TEXT && last.kind == TextKind.TEXT && !replacesWaiting;
    }

    private boolean neverShown(@Nullable String key, Target to) throws SQLException {
        String query =
                "SELECT 1 FROM texts INDEXED BY by_key WHERE" + FOR_TARGET + "AND key = ?4 AND tries > 0 LIMIT 1";
        return tx.number(query, to.toString(), config.kind(), config.network().cai(), key) == 0;
    }

    @Nullable
    TextKind lastKind(@Nullable String key, Target to) throws SQLException {
        Last last = last(key, to);
        return last == null ? null : last.kind;
    }

    private @Nullable Last last(@Nullable String key, Target to) throws SQLException {
        if (key == null) {
            return null;
        }
        String query = "SELECT kind, status, digest FROM texts INDEXED BY by_key WHERE" + FOR_TARGET
                + "AND key = ?4 ORDER BY id DESC LIMIT 1";
        return tx.first(
                query,
                row -> new Last(Choices.named(TextKind.values(), row.getString(1)), row.getString(2), row.getLong(3)),
                to.toString(),
                config.kind(),
                config.network().cai(),
                key);
    }

    private long waitingCount(Target to) throws SQLException {
        String query = "SELECT count(*) FROM (SELECT 1 FROM texts INDEXED BY waiting WHERE" + FOR_TARGET
                + "AND status = 'queued' AND question_id = 0 AND expires_ms > ?4 LIMIT ?5)";
        return tx.number(query, to.toString(), config.kind(), config.network().cai(), tx.now(), foldAfter);
    }

    /** One that may be on the radio's screen already is left alone, and the count starts afresh. */
    private long untriedSummary(Target to) throws SQLException {
        String query = "SELECT max(id) FROM texts INDEXED BY waiting WHERE" + FOR_TARGET
                + "AND status = 'queued' AND kind = 'summary' AND tries = 0"
                + " AND expires_ms > ?4 AND NOT EXISTS (SELECT 1 FROM claims WHERE text_id = texts.id)";
        return tx.number(query, to.toString(), config.kind(), config.network().cai(), tx.now());
    }

    private void summarize(List<Request> parts, QueueOptions options) throws SQLException {
        Request newest = parts.get(0);
        long old = untriedSummary(newest.to());
        long count = tx.number("SELECT folded FROM texts WHERE id = ?", old) + 1;
        new TextTable(tx).discard(old);
        TextColumns text = TextColumns.of(newest.pdu());
        String words = Wording.count(count, "more text") + ". Newest: "
                + (parts.size() > 1 ? PART_LABEL.matcher(text.text()).replaceFirst("") : text.text());
        if (words.length() > SUMMARY_LENGTH || parts.size() > 1) {
            words = words.substring(0, Math.min(words.length(), SUMMARY_LENGTH - 3)) + "...";
        }
        Pdu pdu = newest.pdu() instanceof Text
                ? new Text(0, text.ackRequested(), "", "", words)
                : Format.parse(text.format()).plainText(words);
        var summary =
                new Request(newest.to(), pdu, Service.NORMAL, newest.via(), Request.Numbering.NEXT, newest.policy());
        // It joins the history only once it is transmitted, since it may be replaced many times before.
        var unrecorded = new QueueOptions(options.life(), null, false, null, null);
        long id = new TextWriter(tx, config, unrecorded, TextKind.SUMMARY)
                .write(List.of(List.of(summary)))
                .get(0);
        tx.update(
                "UPDATE texts SET folded = ?, erase_ms = ? WHERE id = ?",
                count,
                options.history() == null ? null : tx.now().plus(options.history()),
                id);
    }
}

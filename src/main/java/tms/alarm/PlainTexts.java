package tms.alarm;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import tms.outbox.QueueOptions;
import tms.outbox.Summaries;
import tms.outbox.TextKind;
import tms.outbox.TextTable;
import tms.outbox.TextWriter;
import tms.protocol.Target;
import tms.request.OutgoingMessage;
import tms.station.Request;
import tms.store.TextColumns;
import tms.store.Transaction;
import tms.system.Sha256;

/** Brings each recipient of a plain alarm up to date, as {@link AlarmRules} says, within its caller's transaction. */
final class PlainTexts {
    /**
     * What is to be told.
     *
     * @param alarmId 0 if it has no key
     * @param sharedKey the key under which another alarm may take a recipient over; null if none may
     */
    record Update(long alarmId, @Nullable String sharedKey, AlarmRules.News news, QueueOptions options) {
        TextKind kind() {
            return news.fires() ? TextKind.TEXT : TextKind.ALL_CLEAR;
        }
    }

    private final Transaction tx;
    private final int foldAfter;
    private final Screens screens;

    /** With 0, nothing is folded. */
    PlainTexts(Transaction tx, int foldAfter) {
        this.tx = tx;
        this.foldAfter = foldAfter;
        screens = new Screens(tx);
    }

    /** Whether texts without a key can be stored in one go, which a long list needs, since none of them would be folded. */
    boolean hasRoomFor(List<List<Request>> texts) throws SQLException {
        Map<Target, Integer> added = new HashMap<>();
        for (int i = 0; foldAfter > 0 && i < texts.size(); i++) {
            Target to = texts.get(i).get(0).to();
            int before = added.getOrDefault(to, 0);
            if (before >= foldAfter || new Summaries(tx).isCrowded(to, foldAfter - before)) {
                return false;
            }
            added.put(to, before + texts.get(i).size());
        }
        return true;
    }

    /** Deals with one recipient's text, which is given as its parts. */
    List<Receipt.Text> tell(Update update, List<OutgoingMessage> messages) throws SQLException {
        List<Request> parts = messages.stream().map(OutgoingMessage::request).toList();
        Target to = parts.get(0).to();
        long digest = digest(parts, update);
        boolean isTracked = update.alarmId != 0 || !update.news.coolDown().isZero();
        Screens.Row row = isTracked ? screens.find(update.alarmId, to, digest) : Screens.Row.BLANK;
        AlarmRules.TextStep step =
                AlarmRules.forScreen(update.news, row.screen(), new Summaries(tx).isCrowded(to, foldAfter));
        var writer = new TextWriter(tx, update.options, update.kind());
        if (step == AlarmRules.TextStep.RENEW) {
            for (long id : row.texts()) {
                writer.renew(id, parts.get(0));
            }
            return receipts(messages, row.texts(), fateOfRepeat(update.news, row.screen()));
        }
        if (step == AlarmRules.TextStep.WITHDRAW) {
            screens.withdraw(row);
        }
        if (step == AlarmRules.TextStep.WITHDRAW || step == AlarmRules.TextStep.COOL_DOWN) {
            return receipts(messages, row.texts(), Receipt.Fate.HELD);
        }
        new TextTable(tx).cancelAll(row.texts());
        long lastIdBefore = TextWriter.lastId(tx);
        List<Long> ids = writer.write(List.of(parts));
        // A text that only renews the last one that waits adds nothing to fold.
        Receipt.Fate fate = ids.get(0) > lastIdBefore ? carryOut(step, to, ids) : Receipt.Fate.QUEUED;
        if (isTracked) {
            screens.put(
                    row,
                    update.alarmId,
                    update.sharedKey,
                    to,
                    ids,
                    digest,
                    row.screen().isTold() || fate == Receipt.Fate.QUEUED);
        }
        return receipts(messages, ids, fate);
    }

    private Receipt.Fate carryOut(AlarmRules.TextStep step, Target to, List<Long> ids) throws SQLException {
        if (step == AlarmRules.TextStep.FOLD) {
            new Summaries(tx).fold(to, ids.get(0), ids.get(ids.size() - 1));
            return Receipt.Fate.FOLDED;
        }
        if (step == AlarmRules.TextStep.HOLD) {
            for (long id : ids) {
                new TextTable(tx).hold(id);
            }
            return Receipt.Fate.HELD;
        }
        return Receipt.Fate.QUEUED;
    }

    private static Receipt.Fate fateOfRepeat(AlarmRules.News news, AlarmRules.Screen screen) {
        if (screen.last() == AlarmRules.Last.HELD || !news.coolDown().isZero()) {
            return Receipt.Fate.HELD;
        }
        return screen.last() == AlarmRules.Last.FOLDED ? Receipt.Fate.FOLDED : Receipt.Fate.QUEUED;
    }

    private static List<Receipt.Text> receipts(List<OutgoingMessage> messages, List<Long> ids, Receipt.Fate fate) {
        List<Receipt.Text> receipts = new ArrayList<>();
        for (int i = 0; i < messages.size(); i++) {
            receipts.add(new Receipt.Text(messages.get(i), ids.get(Math.min(i, ids.size() - 1)), fate));
        }
        return receipts;
    }

    /** The store keeps this and not the words, which may be erased sooner. */
    private long digest(List<Request> parts, Update update) {
        Request first = parts.get(0);
        var all = new StringJoiner("\0");
        all.add(tx.config().kind() + tx.config().network().cai())
                .add(first.to().toString())
                .add(String.valueOf(update.options.key()))
                .add(update.kind().name())
                .add(first.service().name());
        for (int i = 0; i < parts.size(); i++) {
            TextColumns text = TextColumns.of(parts.get(i).pdu());
            all.add(text.subject())
                    .add(update.options.stamped() && i == 0 ? TextWriter.withoutStamp(text.text()) : text.text());
        }
        return Sha256.checksum(all.toString());
    }
}

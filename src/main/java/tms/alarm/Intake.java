package tms.alarm;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.link.LinkConfig;
import tms.outbox.Housekeeping;
import tms.outbox.QueueOptions;
import tms.outbox.TextKind;
import tms.request.OutgoingMessage;
import tms.sharing.OutboxSignal;
import tms.sharing.Presence;
import tms.sharing.PresenceFile;
import tms.store.Store;

/**
 * The one way into the outbox, for the command line, HTTP and mail alike. Each call stores all of a request or nothing, and
 * wakes the sender. When it returns, the request is on the disk. One thread uses it at a time.
 */
public final class Intake {
    private static final Duration TIDY_INTERVAL = Duration.ofSeconds(1);

    private final Store store;
    private final LinkConfig config;
    private final int foldAfter;
    private @Nullable Instant tidied;

    /** It folds texts as the running listener does. */
    public Intake(Store store) {
        this(store, foldAfterOfService(store));
    }

    /** With 0, nothing is folded. */
    public Intake(Store store, int foldAfter) {
        this.store = store;
        config = store.config();
        this.foldAfter = foldAfter;
    }

    private static int foldAfterOfService(Store store) {
        int foldAfter = 0;
        for (Presence service : PresenceFile.listeners(store.folder())) {
            if (service.reach().isOf(store.config())) {
                foldAfter = Math.max(foldAfter, service.service().foldAfter());
            }
        }
        return foldAfter;
    }

    /** Stores texts that are composed already, such as those of a list. */
    public Receipt queue(List<OutgoingMessage> messages, QueueOptions options) throws IOException {
        return commit(tx -> Receipt.ofTexts(
                Receipt.Effect.QUEUED,
                new StormControl(tx, config, foldAfter).write(messages, options, TextKind.TEXT, false)));
    }

    public Receipt accept(AlarmOrder order) throws IOException {
        return acceptAll(List.of(order)).get(0);
    }

    /** Several alarms share the wait for the disk. */
    List<Receipt> acceptAll(List<AlarmOrder> orders) throws IOException {
        return commit(tx -> {
            List<Receipt> receipts = new ArrayList<>();
            for (AlarmOrder order : orders) {
                receipts.add(new AlarmLife(tx, config, new StormControl(tx, config, foldAfter), order).apply());
            }
            return receipts;
        });
    }

    /** Ends a question if it is open, and returns it as it stands then. */
    public Question cancelQuestion(long id) throws IOException {
        if (!store.exists()) {
            throw QuestionTable.unknown(id);
        }
        return commit(tx -> new QuestionTable(tx).cancel(id));
    }

    private <T> T commit(Store.Work<T> work) throws IOException {
        T result = store.write(Store.Durability.POWER_CUT, tx -> {
            if (tidied == null || Duration.between(tidied, tx.now()).abs().compareTo(TIDY_INTERVAL) >= 0) {
                Housekeeping.run(tx, new Escalation(tx));
                tidied = tx.now();
            }
            return work.run(tx);
        });
        OutboxSignal.send(store.folder());
        return result;
    }
}

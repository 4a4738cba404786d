package tms.alarm;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.link.LinkConfig;
import tms.outbox.QueueOptions;
import tms.outbox.RunningService;
import tms.outbox.TextKind;
import tms.request.OutgoingMessage;
import tms.sharing.OutboxSignal;
import tms.store.Database;
import tms.system.MachineClock;
import tms.system.StateFolder;

/**
 * The one way into the outbox, for the command line, HTTP and mail alike. Each call stores all of a request or nothing, and
 * wakes the sender. When it returns, the request is on the disk. One thread uses it at a time.
 */
public final class Intake implements Closeable {
    private static final Duration TIDY_INTERVAL = Duration.ofSeconds(1);

    private final Database database;
    private final LinkConfig config;
    private final int foldAfter;
    private @Nullable Instant tidied;

    /** It folds texts as the running listener does. */
    public Intake(StateFolder folder, LinkConfig config, MachineClock clock) {
        this(new Database(folder, clock), config, foldAfterOfService(folder, config));
    }

    /** With 0, nothing is folded. */
    public Intake(Database database, LinkConfig config, int foldAfter) {
        this.database = database;
        this.config = config;
        this.foldAfter = foldAfter;
    }

    private static int foldAfterOfService(StateFolder folder, LinkConfig config) {
        int foldAfter = 0;
        for (RunningService service : RunningService.in(folder)) {
            if (service.serves(config)) {
                foldAfter = Math.max(foldAfter, service.foldAfter());
            }
        }
        return foldAfter;
    }

    /** Stores texts that are composed already, such as those of a list. */
    public Receipt queue(List<OutgoingMessage> messages, QueueOptions options) throws IOException {
        return commit((sql, now) -> Receipt.ofTexts(
                Receipt.Effect.QUEUED,
                new StormControl(sql, now, config, foldAfter).write(messages, options, TextKind.TEXT, false)));
    }

    public Receipt accept(AlarmOrder order) throws IOException {
        return acceptAll(List.of(order)).get(0);
    }

    /** Several alarms share the wait for the disk. */
    List<Receipt> acceptAll(List<AlarmOrder> orders) throws IOException {
        return commit((sql, now) -> {
            List<Receipt> receipts = new ArrayList<>();
            for (AlarmOrder order : orders) {
                receipts.add(
                        new AlarmLife(sql, now, config, new StormControl(sql, now, config, foldAfter), order).apply());
            }
            return receipts;
        });
    }

    /** Ends a question if it is open, and returns it as it stands then. */
    public Question cancelQuestion(long id) throws IOException {
        if (!database.exists()) {
            throw QuestionTable.unknown(id);
        }
        return commit((sql, now) -> new QuestionTable(sql, now).cancel(id));
    }

    private <T> T commit(Database.Work<T> work) throws IOException {
        T result = database.write(Database.Durability.POWER_CUT, (sql, now) -> {
            if (tidied == null || Duration.between(tidied, now).abs().compareTo(TIDY_INTERVAL) >= 0) {
                Housekeeping.run(sql, now);
                tidied = now;
            }
            return work.run(sql, now);
        });
        OutboxSignal.send(database.folder());
        return result;
    }

    @Override
    public void close() throws IOException {
        database.close();
    }
}

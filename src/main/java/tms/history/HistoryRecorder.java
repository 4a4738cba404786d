package tms.history;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import tms.link.LinkConfig;
import tms.message.Contacts;
import tms.protocol.PlainText;
import tms.protocol.Text;
import tms.station.Outcome;
import tms.station.Request;
import tms.store.Store;
import tms.strings.Notices;
import tms.system.StateFolder;
import tms.system.Threads;
import tms.system.Trouble;
import tms.system.TroubleRecord;

/** Records directly sent texts on a thread of its own, so that the history never holds a text up. */
public final class HistoryRecorder implements AutoCloseable {
    /** The longest list fits. Past that, while the database is locked, texts go unrecorded. */
    private static final int MAX_UNWRITTEN = 100_000;

    private static final Duration LAST_WRITE = Duration.ofSeconds(5);

    private final Store store;
    private final Duration retention;
    private final Notices notices;
    private final ExecutorService worker = Threads.worker("tms-history");
    private final BlockingQueue<HistoryEntry> unwritten = new LinkedBlockingQueue<>(MAX_UNWRITTEN);
    private final AtomicBoolean failing = new AtomicBoolean();

    public HistoryRecorder(StateFolder folder, LinkConfig config, Duration retention, Notices notices) {
        this.retention = retention;
        this.notices = notices;
        store = new Store(folder, config);
    }

    /** Passes over what is no text. */
    public void add(Request request, Outcome outcome, Contacts contacts) {
        if (!(request.pdu() instanceof Text || request.pdu() instanceof PlainText)) {
            return;
        }
        if (unwritten.offer(HistoryEntry.Outgoing.of(Instant.now(), request, outcome, contacts))) {
            worker.execute(this::write);
        } else {
            warn("too many texts wait for it");
        }
    }

    /** One transaction takes all that has gathered, so later tasks may find nothing. */
    private void write() {
        List<HistoryEntry> entries = new ArrayList<>();
        unwritten.drainTo(entries);
        try {
            if (!entries.isEmpty()) {
                new History(store).add(entries, retention);
                failing.set(false);
            }
        } catch (IOException e) {
            warn(e.getMessage());
        }
    }

    private void warn(@Nullable String cause) {
        if (!failing.getAndSet(true)) {
            String loss = "texts are missing from the history: " + cause;
            notices.warn(loss);
            new TroubleRecord(store.folder()).add(Trouble.HISTORY_GAP, loss);
        }
    }

    @Override
    public void close() {
        worker.execute(store::close);
        if (!Threads.finish(worker, LAST_WRITE)) {
            warn("its file is locked, or its disk is too slow");
        }
    }
}

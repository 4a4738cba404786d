package tms.sharing;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.station.Outcome;
import tms.station.Progress;
import tms.station.Request;

/**
 * A session's own record of its requests, by which it carries on with the next owner, or reports honestly without one.
 */
final class PendingRequests {
    private final Map<Long, Entry> entries = new LinkedHashMap<>();

    /** The requests that have been transmitted, the latest last. */
    private final Map<Long, Entry> underWay = new LinkedHashMap<>();

    private long lastId;

    private static final class Entry {
        final Request request;
        final Consumer<Outcome> finished;
        Progress progress = Progress.NONE;

        Entry(Request request, Consumer<Outcome> finished) {
            this.request = request;
            this.finished = finished;
        }
    }

    long add(Request request, Consumer<Outcome> finished) {
        entries.put(++lastId, new Entry(request, finished));
        return lastId;
    }

    int size() {
        return entries.size();
    }

    void trying(long id, Progress progress) {
        Entry entry = requireNonNull(entries.get(id));
        entry.progress = progress;
        underWay.remove(id);
        underWay.put(id, entry);
    }

    void finished(long id, Outcome outcome) {
        underWay.remove(id);
        requireNonNull(entries.remove(id)).finished.accept(outcome);
    }

    /** Tells a new owner of every request. */
    void submitAll(IpcChannel owner) {
        for (Map.Entry<Long, Entry> entry : entries.entrySet()) {
            owner.send(new IpcMessage.Submit(entry.getKey(), entry.getValue().request, entry.getValue().progress));
        }
    }

    void abandonAll(Instant now, @Nullable String fault) {
        for (long id : List.copyOf(entries.keySet())) {
            finished(id, requireNonNull(entries.get(id)).progress.abandon(now, fault));
        }
    }

    /** The longest wait that is running, such as "waiting for 1234: try 1 of 3, 17 s left"; empty if none is. */
    String describeWait(Instant now) {
        for (Entry entry : underWay.values()) {
            Progress progress = entry.progress;
            boolean pausing = progress.link() < 0;
            if (progress.deadline().isAfter(now) && (pausing || entry.request.awaitsAnswer())) {
                String tries = "try " + (progress.failed() + 1) + " of "
                        + (entry.request.policy().retries() + 1);
                long seconds = Duration.between(now, progress.deadline())
                        .plusMillis(999)
                        .toSeconds();
                String time = pausing ? " in " + seconds + " s" : ", " + seconds + " s left";
                return "waiting for " + entry.request.to() + ": " + tries + time;
            }
        }
        return "";
    }
}

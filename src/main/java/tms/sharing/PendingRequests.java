package tms.sharing;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tms.station.Outcome;
import tms.station.Progress;
import tms.station.Request;
import tms.strings.Notices;

/** A session's own account of its requests, by which it carries on with the next owner, or reports honestly without one. */
final class PendingRequests {
    private final Map<Long, Entry> entries = new LinkedHashMap<>();

    /** Those that have been transmitted, the latest last. */
    private final Map<Long, Entry> underWay = new LinkedHashMap<>();

    private long nextId;

    private static final class Entry {
        final Request request;
        final Session.RequestListener listener;
        Progress progress = Progress.NONE;
        boolean withdrawn;

        Entry(Request request, Session.RequestListener listener) {
            this.request = request;
            this.listener = listener;
        }
    }

    long add(Request request, Session.RequestListener listener) {
        entries.put(++nextId, new Entry(request, listener));
        return nextId;
    }

    int size() {
        return entries.size();
    }

    void withdraw(long id) {
        Entry entry = entries.get(id);
        if (entry != null) {
            entry.withdrawn = true;
        }
    }

    void trying(long id, Progress progress, Notices notices) {
        Entry entry = requireNonNull(entries.get(id));
        if (progress.attempts() > entry.progress.attempts()) {
            notices.debug("transmission " + progress.attempts() + " to " + entry.request.to());
        }
        entry.progress = progress;
        underWay.remove(id);
        underWay.put(id, entry);
        entry.listener.trying(progress);
    }

    void finished(long id, Outcome outcome) {
        underWay.remove(id);
        requireNonNull(entries.remove(id)).listener.finished(outcome);
    }

    /** Tells a new owner of every request. */
    void submitAll(IpcChannel owner) {
        entries.forEach((id, entry) -> {
            owner.send(new IpcMessage.Submit(id, entry.request, entry.progress));
            if (entry.withdrawn) {
                owner.send(new IpcMessage.Cancel(id));
            }
        });
    }

    void abandonAll(Instant now, @Nullable String fault) {
        for (Map.Entry<Long, Entry> one : List.copyOf(entries.entrySet())) {
            finished(one.getKey(), one.getValue().progress.abandon(one.getValue().request, now, fault));
        }
    }

    /** The longest wait that is running, such as "waiting for 1234: try 1 of 3, 17 s left"; empty if none is. */
    String waiting(Instant now) {
        for (Entry entry : underWay.values()) {
            Progress progress = entry.progress;
            if (progress.deadline().isAfter(now) && (progress.link() < 0 || entry.request.awaitsAnswer())) {
                String tries = "try " + (progress.failed() + 1) + " of "
                        + (entry.request.policy().retries() + 1);
                long seconds = Duration.between(now, progress.deadline())
                        .plusMillis(999)
                        .toSeconds();
                return "waiting for " + entry.request.to() + ": " + tries
                        + (progress.link() < 0 ? " in " + seconds + " s" : ", " + seconds + " s left");
            }
        }
        return "";
    }
}

package tms.station;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The jobs that wait only for the channel. Urgency goes first; among equals the clients take turns. */
final class ReadyQueue {
    private final Map<Job.Client, TreeSet<Job>> clients = new LinkedHashMap<>();

    /** In a list, first tries go before retries. A stream's first tries never end, so its retries go first. */
    private static int compare(Job a, Job b) {
        if (a.urgency() != b.urgency()) {
            return b.urgency() - a.urgency();
        }
        return round(a) != round(b) ? Integer.compare(round(a), round(b)) : Long.compare(a.order, b.order);
    }

    private static int round(Job job) {
        return job.request.policy().stream() ? -job.progress.attempts() : job.progress.attempts();
    }

    void add(Job job) {
        clients.computeIfAbsent(job.client, client -> new TreeSet<>(ReadyQueue::compare))
                .add(job);
    }

    void remove(Job job) {
        TreeSet<Job> jobs = clients.get(job.client);
        if (jobs != null && jobs.remove(job) && jobs.isEmpty()) {
            clients.remove(job.client);
        }
    }

    @Nullable
    Job peek() {
        Job best = null;
        for (TreeSet<Job> jobs : clients.values()) {
            if (best == null || jobs.first().urgency() > best.urgency()) {
                best = jobs.first();
            }
        }
        return best;
    }

    /** Removes a job that gets the channel, and sends its client to the back. */
    void take(Job job) {
        remove(job);
        TreeSet<Job> rest = clients.remove(job.client);
        if (rest != null) {
            clients.put(job.client, rest);
        }
    }
}

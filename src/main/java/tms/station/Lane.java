package tms.station;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import tms.protocol.Ipv4;
import tms.protocol.Target;

/** The jobs that expect one kind of answer from one radio. The first has the turn: the most urgent, then the oldest. */
final class Lane {
    private final TreeSet<Job> jobs = new TreeSet<>(
            (a, b) -> a.urgency() != b.urgency() ? b.urgency() - a.urgency() : Long.compare(a.order, b.order));
    /** Those that have been transmitted, the latest last. There are several only when an urgent one cut in. */
    private final List<Job> started = new ArrayList<>(1);

    static long key(int address, Request.Answer answer) {
        long who = Integer.toUnsignedLong(Ipv4.isMulticast(address) ? address : address & Target.MAX_ID);
        return who | (long) answer.ordinal() << 32;
    }

    void add(Job job) {
        jobs.add(job);
    }

    void remove(Job job) {
        jobs.remove(job);
        started.remove(job);
    }

    void start(Job job) {
        started.remove(job);
        started.add(job);
    }

    List<Job> started() {
        return started;
    }

    /** A job that was in flight when the port changed hands keeps the turn against its equals. */
    @Nullable
    Job turn() {
        Job turn = jobs.isEmpty() ? null : jobs.first();
        for (Job job : started) {
            if (turn != null && job.urgency() == turn.urgency()) {
                return job;
            }
        }
        return turn;
    }

    boolean uses(int seq) {
        for (Job job : started) {
            if (Objects.equals(job.progress.seq(), seq)) {
                return true;
            }
        }
        return false;
    }
}

package tms.station;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Link;
import tms.link.Outage;
import tms.protocol.Airtime;
import tms.system.SteadyClock;

/** Decides what a job does next: seek its radio on another link, wait for a link, pause, try again, or end. */
final class RetryHandler {
    /** After a refusal that may only mean a full queue. It doubles with each try. */
    private static final Duration BACKOFF = Duration.ofSeconds(4);

    /** Between looks for a route that one target lacks, on a link that is up. */
    private static final Duration RECHECK = Duration.ofSeconds(2);

    private final JobQueues queues;
    private final LastHeardStore lastHeard;
    private final InstantSource clock;

    RetryHandler(JobQueues queues, LastHeardStore lastHeard, InstantSource clock) {
        this.queues = queues;
        this.lastHeard = lastHeard;
        this.clock = clock;
    }

    void begin(Job job, Progress progress) {
        job.progress = progress;
        DestinationQueue destination = queues.destination(job);
        destination.add(job);
        if (progress.attempts() > 0) {
            destination.start(job);
            job.taken = progress.covered() != 0 && progress.link() < 0;
            job.outbound = job.request.outbound(progress.seq(), Airtime.retryWait(0));
            boolean awaiting = progress.link() >= 0 && progress.link() < job.links.size();
            queues.move(job, awaiting ? Job.State.AWAITING : Job.State.PAUSED, progress.deadline());
        }
        offer(destination);
    }

    /** Lets those jobs of a lane go on whose turn it is. */
    private void offer(DestinationQueue destination) {
        for (Job job : destination.fronts()) {
            if ((job.state == Job.State.BEHIND && destination.admits(job))
                    || (job.state == Job.State.QUEUED && destination.isInTheWay(job))) {
                LinkSelection next = selectLinks(job);
                // A try that has nowhere left to go is ended by the clock, since that changes this lane.
                if (!follow(job, next)) {
                    queues.move(job, Job.State.PAUSED, Instant.EPOCH);
                }
            }
        }
    }

    private LinkSelection selectLinks(Job job) {
        boolean choice = job.links.size() > 1 && !job.request.to().isGroup();
        return LinkSelection.of(job, choice ? lastHeard.station(job.clientState.network, job.request.to()) : 0);
    }

    private boolean follow(Job job, LinkSelection next) {
        if (next.awaited() != null) {
            queues.move(job, Job.State.HELD, giveUpTime(job, next.awaited()));
        } else if (!next.links().isEmpty()) {
            queues.queue(job, next.links());
        }
        return next.awaited() != null || !next.links().isEmpty();
    }

    /** A talkgroup text does not wait for ever for one of its links, even in a stream. */
    private static @Nullable Instant giveUpTime(Job job, Link link) {
        ClientState.Down down = requireNonNull(job.clientState.down(link));
        Instant since = SteadyClock.later(down.since(), job.added);
        if (isMissedPart(job)) {
            return SteadyClock.later(since, job.clientState.recovered()).plus(Outage.PATIENCE);
        }
        return job.request.policy().stream() ? null : since.plus(down.outage().patience());
    }

    private static boolean isMissedPart(Job job) {
        return job.fanOut != null && job.clientState.anyUp();
    }

    /** Moves a job on from wherever it is. */
    void replan(Job job) {
        if (!follow(job, selectLinks(job)) && endTry(job)) {
            return;
        }
        offer(queues.destination(job));
    }

    /** Returns whether that was the last. */
    private boolean endTry(Job job) {
        Arrival.Refusal refusal = job.taken ? null : job.refusal;
        if (refusal == null && !job.request.awaitsAnswer()) {
            finish(job, Outcome.Status.SENT, null);
            return true;
        } else if (job.progress.failed() >= job.request.policy().retries()) {
            finish(
                    job,
                    refusal == null ? Outcome.Status.UNCONFIRMED : Outcome.Status.UNREACHABLE,
                    refusal == null ? null : refusal.cause());
            return true;
        }
        Duration pause = refusal != null && refusal.passing()
                ? BACKOFF.multipliedBy(1L << Math.min(20, job.progress.failed()))
                : Duration.ZERO;
        Duration timeout = requireNonNull(job.outbound).timeout();
        job.taken = false;
        job.refusal = null;
        job.report(job.progress.nextTry(clock.instant().plus(pause.compareTo(timeout) < 0 ? pause : timeout)));
        queues.move(job, Job.State.PAUSED, job.progress.deadline());
        return false;
    }

    /** Ends a wait whose time has come. */
    void wake(Job job) {
        if (job.state == Job.State.HELD) {
            giveUp(job);
        } else if (job.state == Job.State.AWAITING && job.interrupted) {
            repeat(job);
        } else if (job.state == Job.State.AWAITING) {
            job.taken = true;
            job.progress = job.progress.covering(job.progress.covered());
            replan(job);
        } else {
            replan(job);
        }
    }

    private void giveUp(Job job) {
        Link link = selectLinks(job).awaited();
        ClientState.Down down = link == null ? null : job.clientState.down(link);
        if (down == null) {
            replan(job);
        } else if (isMissedPart(job)) {
            finish(job, Outcome.Status.UNREACHABLE, "it stayed down for " + Outage.PATIENCE.toSeconds() + " s");
        } else {
            long waited = down.outage().patience().toSeconds();
            abandon(
                    job,
                    (waited == 0 ? "" : "gave up after " + waited + " s; ")
                            + down.outage().cause());
        }
    }

    void refused(Job job, Arrival.Refusal refusal) {
        job.refusal = refusal;
        job.report(job.progress.covering(job.progress.covered()));
        replan(job);
    }

    /** The latest transmission does not count, since the link failed it and not the radio. */
    void repeat(Job job) {
        job.report(job.progress.covering(job.progress.covered() & ~(1 << job.progress.link())));
        replan(job);
    }

    /** Its radio has turned up on another link, which is worth a transmission even if this try has been there. */
    void redirect(Job job) {
        int home = job.links.size() > 1 && job.request.awaitsAnswer()
                ? lastHeard.station(job.clientState.network, job.request.to())
                : 0;
        for (int i = 0; i < job.links.size(); i++) {
            if (home != 0 && job.links.get(i).station() == home) {
                job.progress = job.progress.covering(job.progress.covered() & ~(1 << i));
            }
        }
        replan(job);
    }

    /** Deals with a link that cannot reach a job's target just now. */
    void blocked(Job job, Link link, Outage outage) {
        watch(job.clientState);
        Instant now = clock.instant();
        job.blocked = requireNonNullElse(job.blocked, now);
        if (job.clientState.down(link) != null) {
            job.blocked = null;
            replan(job);
        } else if (!job.request.policy().anyLink()
                && job.links.stream().anyMatch(other -> other.outage(job.request.to()) == null && other != link)) {
            job.progress = job.progress.covering(job.progress.covered() | 1 << job.links.indexOf(link));
            replan(job);
        } else if (now.isBefore(job.blocked.plus(outage.patience()))) {
            job.clientState.warnOnce("route " + (job.address >>> 24), outage.cause());
            queues.move(job, Job.State.PAUSED, now.plus(RECHECK));
        } else {
            abandon(job, outage.cause());
        }
    }

    /** Looks at an account's links, and if one has come or gone, finds each job its way anew. */
    void watch(ClientState clientState) {
        for (Job job : clientState.watch(clock.instant()) ? clientState.allJobs() : List.<Job>of()) {
            Link link = job.awaitedLink();
            job.interrupted |=
                    link != null && clientState.down(link) != null && link.hidesRepeats() && job.request.awaitsAnswer();
            if (job.state == Job.State.QUEUED || job.state == Job.State.HELD) {
                replan(job);
            }
        }
    }

    void finish(Job job, Outcome.Status status, @Nullable String error) {
        boolean several = status != Outcome.Status.DELIVERED
                && status != Outcome.Status.REJECTED
                && Integer.bitCount(job.progress.covered()) > 1;
        finish(job, job.progress.end(status, clock.instant(), several ? 0 : job.station, error));
    }

    void abandon(Job job, @Nullable String fault) {
        finish(job, job.progress.abandon(job.request, clock.instant(), fault));
    }

    private void finish(Job job, Outcome outcome) {
        DestinationQueue destination = queues.destination(job);
        queues.remove(job);
        offer(destination);
        requireNonNull(job.clientState.jobs.get(job.id)).remove(job);
        Outcome whole = job.fanOut == null ? outcome : job.fanOut.end(job, outcome, clock.instant());
        if (whole != null) {
            job.clientState.jobs.remove(job.id);
            job.clientState.client.finished(job.id, whole);
        }
    }
}

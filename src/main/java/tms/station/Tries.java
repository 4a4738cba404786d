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
final class Tries {
    /** After a refusal that may only mean a full queue. It doubles with each try. */
    private static final Duration BACKOFF = Duration.ofSeconds(4);

    /** Between looks for a route that one target lacks, on a link that is up. */
    private static final Duration RECHECK = Duration.ofSeconds(2);

    private final Queues queues;
    private final Whereabouts whereabouts;
    private final InstantSource clock;

    Tries(Queues queues, Whereabouts whereabouts, InstantSource clock) {
        this.queues = queues;
        this.whereabouts = whereabouts;
        this.clock = clock;
    }

    void begin(Job job, Progress progress) {
        job.progress = progress;
        Lane lane = queues.lane(job);
        lane.add(job);
        if (progress.attempts() > 0) {
            lane.start(job);
            job.taken = progress.covered() != 0 && progress.link() < 0;
            job.parcel = job.request.parcel(progress.seq(), Airtime.retryWait(0));
            boolean awaiting = progress.link() >= 0 && progress.link() < job.links.size();
            queues.move(job, awaiting ? Job.State.AWAITING : Job.State.PAUSED, progress.deadline());
        }
        offer(lane);
    }

    /** Lets those jobs of a lane go on whose turn it is. */
    private void offer(Lane lane) {
        for (Job job : lane.fronts()) {
            if ((job.state == Job.State.BEHIND && lane.admits(job))
                    || (job.state == Job.State.QUEUED && lane.isInTheWay(job))) {
                Itinerary next = itinerary(job);
                // A try that has nowhere left to go is ended by the clock, since that changes this lane.
                if (!follow(job, next)) {
                    queues.move(job, Job.State.PAUSED, Instant.EPOCH);
                }
            }
        }
    }

    private Itinerary itinerary(Job job) {
        boolean choice = job.links.size() > 1 && !job.request.to().isGroup();
        return Itinerary.of(job, choice ? whereabouts.station(job.account.network, job.request.to()) : 0);
    }

    private boolean follow(Job job, Itinerary next) {
        if (next.awaited() != null) {
            queues.move(job, Job.State.HELD, giveUpTime(job, next.awaited()));
        } else if (!next.links().isEmpty()) {
            queues.queue(job, next.links());
        }
        return next.awaited() != null || !next.links().isEmpty();
    }

    /** A talkgroup text does not wait for ever for one of its links, even in a stream. */
    private static @Nullable Instant giveUpTime(Job job, Link link) {
        Account.Down down = requireNonNull(job.account.down(link));
        Instant since = SteadyClock.later(down.since(), job.added);
        if (isMissedPart(job)) {
            return SteadyClock.later(since, job.account.recovered()).plus(Outage.PATIENCE);
        }
        return job.request.policy().stream() ? null : since.plus(down.outage().patience());
    }

    private static boolean isMissedPart(Job job) {
        return job.fanOut != null && job.account.anyUp();
    }

    /** Moves a job on from wherever it is. */
    void plan(Job job) {
        if (!follow(job, itinerary(job)) && endTry(job)) {
            return;
        }
        offer(queues.lane(job));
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
        Duration timeout = requireNonNull(job.parcel).timeout();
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
            plan(job);
        } else {
            plan(job);
        }
    }

    private void giveUp(Job job) {
        Link link = itinerary(job).awaited();
        Account.Down down = link == null ? null : job.account.down(link);
        if (down == null) {
            plan(job);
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
        plan(job);
    }

    /** The latest transmission does not count, since the link failed it and not the radio. */
    void repeat(Job job) {
        job.report(job.progress.covering(job.progress.covered() & ~(1 << job.progress.link())));
        plan(job);
    }

    /** Its radio has turned up on another link, which is worth a transmission even if this try has been there. */
    void redirect(Job job) {
        int home = job.links.size() > 1 && job.request.awaitsAnswer()
                ? whereabouts.station(job.account.network, job.request.to())
                : 0;
        for (int i = 0; i < job.links.size(); i++) {
            if (home != 0 && job.links.get(i).station() == home) {
                job.progress = job.progress.covering(job.progress.covered() & ~(1 << i));
            }
        }
        plan(job);
    }

    /** Deals with a link that cannot reach a job's target just now. */
    void blocked(Job job, Link link, Outage outage) {
        watch(job.account);
        Instant now = clock.instant();
        job.blocked = requireNonNullElse(job.blocked, now);
        if (job.account.down(link) != null) {
            job.blocked = null;
            plan(job);
        } else if (!job.request.policy().anyLink()
                && job.links.stream().anyMatch(other -> other.outage(job.request.to()) == null && other != link)) {
            job.progress = job.progress.covering(job.progress.covered() | 1 << job.links.indexOf(link));
            plan(job);
        } else if (now.isBefore(job.blocked.plus(outage.patience()))) {
            job.account.warnOnce("route " + (job.address >>> 24), outage.cause());
            queues.move(job, Job.State.PAUSED, now.plus(RECHECK));
        } else {
            abandon(job, outage.cause());
        }
    }

    /** Looks at an account's links, and if one has come or gone, finds each job its way anew. */
    void watch(Account account) {
        for (Job job : account.watch(clock.instant()) ? account.allJobs() : List.<Job>of()) {
            Link link = job.awaitedLink();
            job.interrupted |=
                    link != null && account.down(link) != null && link.hidesRepeats() && job.request.awaitsAnswer();
            if (job.state == Job.State.QUEUED || job.state == Job.State.HELD) {
                plan(job);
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
        Lane lane = queues.lane(job);
        queues.remove(job);
        offer(lane);
        requireNonNull(job.account.jobs.get(job.id)).remove(job);
        Outcome whole = job.fanOut == null ? outcome : job.fanOut.end(job, outcome, clock.instant());
        if (whole != null) {
            job.account.jobs.remove(job.id);
            job.account.client.finished(job.id, whole);
        }
    }
}

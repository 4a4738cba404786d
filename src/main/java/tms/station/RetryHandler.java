package tms.station;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Link;
import tms.link.Outage;
import tms.link.OutboundPacket;
import tms.protocol.Pdu;
import tms.station.cache.LastHeardStore;
import tms.strings.Wording;
import tms.system.Log;
import tms.system.SteadyClock;

/**
 * Decides what a job does next: seek its radio on another link, wait for a link, pause, try again, or end. {@link Job}
 * lists the states.
 */
final class RetryHandler {
    private static final Log LOG = Log.of(RetryHandler.class);

    /** Between looks for a route that one target lacks, on a link that is up. */
    private static final Duration ROUTE_RECHECK = Duration.ofSeconds(2);

    private final JobQueues queues;
    private final LastHeardStore lastHeard;
    private final InstantSource clock;
    private final RecentlySent recentlySent = new RecentlySent();

    /** The jobs whose link has yet to say whether their latest packet left. */
    private final IdentityHashMap<OutboundPacket, Job> unproven = new IdentityHashMap<>();

    RetryHandler(JobQueues queues, LastHeardStore lastHeard, InstantSource clock) {
        this.queues = queues;
        this.lastHeard = lastHeard;
        this.clock = clock;
    }

    void begin(Job job, Progress progress) {
        DestinationQueue destination = queues.destination(job);
        destination.add(job);
        if (progress.attempts() > 0) {
            job.resume(progress);
            destination.start(job);
            queues.move(job, job.isAwaitingOnOwnLink() ? Job.State.AWAITING : Job.State.PAUSED, progress.deadline());
        }
        advance(destination);
    }

    /** Lets those of a radio's jobs go on whose turn it is. */
    private void advance(DestinationQueue destination) {
        for (Job job : destination.heads()) {
            boolean admitted = job.state() == Job.State.BEHIND && destination.admits(job);
            boolean needsHigherRank = job.state() == Job.State.QUEUED && destination.blocksAnotherClient(job);
            if ((admitted || needsHigherRank) && !continueTry(job)) {
                // Ending the try would change this queue, so the timer does it.
                queues.move(job, Job.State.PAUSED, Instant.EPOCH);
            }
        }
    }

    private LinkSelection selectLinks(Job job) {
        boolean hasChoice = job.links().size() > 1 && !job.request().to().isGroup();
        return LinkSelection.of(job, hasChoice ? homeOf(job) : 0);
    }

    private int homeOf(Job job) {
        return lastHeard.station(job.owner().network(), job.request().to());
    }

    /** Queues or holds a job for the next link of its try. Returns false if the try has none left. */
    private boolean continueTry(Job job) {
        LinkSelection next = selectLinks(job);
        if (next.awaited() != null) {
            job.log(
                    LOG,
                    job.request().to(),
                    " is held until the link ",
                    next.awaited().name(),
                    " is up");
            queues.move(job, Job.State.HELD, giveUpTime(job, next.awaited()));
            return true;
        }
        if (next.usable().isEmpty()) {
            return false;
        }
        queues.queue(job, next.usable());
        return true;
    }

    /** A talkgroup text does not wait for ever for one of its links, even in a stream. */
    private static @Nullable Instant giveUpTime(Job job, Link link) {
        ClientState.Down down = requireNonNull(job.owner().down(link));
        Instant since = SteadyClock.later(down.since(), job.added());
        if (isMissedPart(job)) {
            return SteadyClock.later(since, job.owner().recovered()).plus(Outage.PATIENCE);
        }
        if (job.policy().stream()) {
            return null;
        }
        return since.plus(down.outage().patience());
    }

    private static boolean isMissedPart(Job job) {
        return job.fanOut() != null && job.owner().anyUp();
    }

    /** Moves a job on from wherever it is. */
    private void replan(Job job) {
        if (continueTry(job)) {
            advance(queues.destination(job));
            return;
        }
        Arrival.Refusal refusal = job.refusal();
        if (refusal == null && !job.request().awaitsAnswer()) {
            recentlySent.add(job, clock.instant());
            finish(job, Outcome.Status.SENT, null);
        } else if (job.progress().failed() < job.policy().retries()) {
            pause(job, refusal);
        } else if (refusal == null) {
            finish(job, Outcome.Status.UNCONFIRMED, null);
        } else {
            finish(job, Outcome.Status.UNREACHABLE, refusal.cause());
        }
    }

    private void pause(Job job, Arrival.@Nullable Refusal refusal) {
        Duration pause = Duration.ZERO;
        if (refusal != null && refusal.passing()) {
            pause = Backoff.afterRefusal(
                    job.progress().failed(), job.lastPacket().timeout());
        }
        String cause = refusal == null ? "no answer" : refusal.cause();
        job.log(LOG, "the try to ", job.request().to(), " failed (", cause, "); pausing ", pause);
        job.startNextTry(clock.instant().plus(pause));
        queues.move(job, Job.State.PAUSED, job.progress().deadline());
        advance(queues.destination(job));
    }

    /** Starts the wait that follows a transmission. */
    void transmitted(Job job, Link link) {
        if (link.provesTransmissions()) {
            unproven.put(job.lastPacket(), job);
        }
        queues.destination(job).start(job);
        queues.move(job, Job.State.AWAITING, job.progress().deadline());
        if (!job.progress().deadline().isAfter(clock.instant())) {
            wake(job);
        }
    }

    /** Ends a wait whose time has come. */
    void wake(Job job) {
        if (job.state() == Job.State.HELD) {
            giveUp(job);
        } else if (job.state() != Job.State.AWAITING) {
            replan(job);
        } else if (job.isInterrupted()) {
            retransmit(job);
        } else if (job.isProven()) {
            job.waitEnded();
            replan(job);
        } else {
            awaitProof(job);
        }
    }

    /** A job that awaits no answer leaves its radio's queue meanwhile, so that later texts need not wait. */
    private void awaitProof(Job job) {
        job.log(LOG, "the try to ", job.request().to(), " counts once the link has been heard from");
        queues.move(job, Job.State.UNPROVEN, null);
        if (!job.request().awaitsAnswer()) {
            advance(queues.leaveDestination(job));
        }
    }

    /** Applies the link's proof of a packet. Returns whether a job was waiting for it. */
    boolean settleProof(OutboundPacket packet, boolean left) {
        Job job = unproven.remove(packet);
        if (job == null || job.awaitedLink() == null) {
            return false;
        }
        if (job.state() == Job.State.UNPROVEN && !job.request().awaitsAnswer()) {
            queues.destination(job).add(job);
        }
        if (!left) {
            retransmit(job);
            return true;
        }
        job.prove();
        if (job.state() == Job.State.UNPROVEN) {
            job.waitEnded();
            replan(job);
        }
        return true;
    }

    /** The latest transmission does not count, since the link failed it and not the radio. */
    private void retransmit(Job job) {
        job.log(LOG, "the link failed the transmission to ", job.request().to(), ", so it goes again");
        job.discardTransmission();
        replan(job);
    }

    private void giveUp(Job job) {
        Link link = selectLinks(job).awaited();
        ClientState.Down down = null;
        if (link != null) {
            down = job.owner().down(link);
        }
        if (down == null) {
            replan(job);
        } else if (isMissedPart(job)) {
            finish(job, Outcome.Status.UNREACHABLE, "it stayed down for " + Outage.PATIENCE.toSeconds() + " s");
        } else if (down.outage().patience().isZero()) {
            abandon(job, down.outage().cause());
        } else {
            abandon(
                    job,
                    "gave up after " + down.outage().patience().toSeconds() + " s; "
                            + down.outage().cause());
        }
    }

    void refused(Job job, Arrival.Refusal refusal) {
        job.log(LOG, "the link refused the transmission to ", job.request().to(), ": ", refusal.cause());
        job.refused(refusal);
        replan(job);
    }

    /** Tells the client of a job that has ended as sent. Returns whether the refusal was about such a job. */
    boolean refusedLate(Arrival.Refusal refusal) {
        Job job = recentlySent.take(refusal, clock.instant());
        if (job != null) {
            job.log(LOG, "the link refused the text to ", job.request().to(), " late: ", refusal.cause());
            job.owner().client().refusedLate(job.id(), job.request().to(), refusal.cause());
        }
        return job != null;
    }

    /** The job's radio has turned up on another link, which is worth a transmission even if this try has been there. */
    void redirect(Job job) {
        if (job.links().size() > 1 && job.request().awaitsAnswer()) {
            int home = homeOf(job);
            for (Link link : job.links()) {
                if (home != 0 && link.station() == home) {
                    job.revisitLink(link);
                }
            }
        }
        replan(job);
    }

    /** Deals with a link that cannot reach a job's target just now. */
    void unroutable(Job job, Link link, Outage outage) {
        checkLinks(job.owner());
        if (job.state() != Job.State.QUEUED) {
            // The link has just gone down, and the check has already held, paused or ended the job.
            job.clearUnroutable();
            return;
        }
        Instant now = clock.instant();
        Instant since = job.markUnroutable(now);
        if (job.owner().down(link) != null) {
            job.clearUnroutable();
            replan(job);
        } else if (!job.policy().anyLink() && hasAnotherRoute(job, link)) {
            job.skipLink(link);
            replan(job);
        } else if (now.isBefore(since.plus(outage.patience()))) {
            job.owner().warnOnce("route " + (job.address() >>> 24), outage.cause());
            queues.move(job, Job.State.PAUSED, now.plus(ROUTE_RECHECK));
        } else {
            abandon(job, outage.cause());
        }
    }

    private static boolean hasAnotherRoute(Job job, Link unroutable) {
        for (Link link : job.links()) {
            if (link != unroutable && link.outage(job.request().to()) == null) {
                return true;
            }
        }
        return false;
    }

    /** Looks at a client's links, and if one has come or gone, finds each of its jobs its way anew. */
    void checkLinks(ClientState client) {
        if (!client.checkLinks(clock.instant())) {
            return;
        }
        for (Job job : client.allJobs()) {
            Link awaited = job.awaitedLink();
            // A link that proves its transmissions says itself which of them were lost.
            if (awaited != null && client.down(awaited) != null && !awaited.provesTransmissions()) {
                job.interrupt();
            }
            if (job.state() == Job.State.QUEUED || job.state() == Job.State.HELD) {
                replan(job);
            }
        }
    }

    void finish(Job job, Outcome.Status status, @Nullable String error) {
        boolean answered = status == Outcome.Status.DELIVERED || status == Outcome.Status.REJECTED;
        boolean oneStation = answered || Integer.bitCount(job.progress().covered()) <= 1;
        end(job, job.progress().end(status, clock.instant(), oneStation ? job.station() : 0, error));
    }

    /** Ends a job whose client wants the answer itself. */
    void finishWith(Job job, Pdu answer) {
        Outcome delivered = job.progress().end(Outcome.Status.DELIVERED, clock.instant(), job.station(), null);
        end(job, delivered.withAnswer(answer));
    }

    void abandon(Job job, @Nullable String fault) {
        end(job, job.progress().abandon(clock.instant(), fault));
    }

    private void end(Job job, Outcome outcome) {
        job.log(LOG, "the request to ", job.request().to(), " has ended: ", Wording.key(outcome.status()));
        if (!job.isProven()) {
            unproven.remove(job.lastPacket());
        }
        queues.move(job, Job.State.BEHIND, null);
        advance(queues.leaveDestination(job));
        job.owner().remove(job);
        FanOut fanOut = job.fanOut();
        Outcome whole = fanOut == null ? outcome : fanOut.end(job, outcome, clock.instant());
        if (whole != null) {
            job.owner().client().finished(job.id(), whole);
        }
    }
}

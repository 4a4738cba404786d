package tms.station;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import tms.link.DatagramLog;
import tms.link.Link;
import tms.link.Outage;
import tms.link.OutboundPacket;
import tms.link.TransmissionCost;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Text;
import tms.station.cache.RadioNotes;
import tms.system.Log;

/** Numbers a job whose turn has come, and hands it to its link. A text from the outbox needs a permit first. */
final class JobTransmitter {
    private static final Log LOG = Log.of(JobTransmitter.class);

    /** How long the channel is kept free for a text whose permit has been asked for. */
    private static final Duration PERMIT_HOLD = Duration.ofMillis(200);

    /** The hold after a permit that came too late. Without it, on a slow disk other traffic would take every turn. */
    private static final Duration LONG_PERMIT_HOLD = Duration.ofSeconds(2);

    private final JobQueues queues;
    private final RetryHandler retryHandler;
    private final SequenceAllocator numbers;
    private final RadioNotes notes;
    private final InstantSource clock;
    private Duration permitHold = PERMIT_HOLD;
    private long transmissionCount;
    private long loggedWaitOf = -1;

    JobTransmitter(
            JobQueues queues,
            RetryHandler retryHandler,
            SequenceAllocator numbers,
            RadioNotes notes,
            InstantSource clock) {
        this.notes = notes;
        this.queues = queues;
        this.retryHandler = retryHandler;
        this.numbers = numbers;
        this.clock = clock;
    }

    /** Starts the channel's next job, if its time has come. */
    void serve(Channel channel) {
        Job job = due(channel);
        if (job == null) {
            return;
        }
        StoredText stored = job.stored();
        Link link = channel.linkOf(job);
        if (stored == null) {
            transmit(job, channel);
        } else if (isReachable(job, link)) {
            job.owner()
                    .setPermitRequest(
                            new ClientState.PermitRequest(job, clock.instant().plus(permitHold)));
            Duration proofWait = link.provesTransmissions() ? Link.LONGEST_PROOF_WAIT : Duration.ZERO;
            stored.requestPermit(
                    waitAfter(job, link.cost(job.request().packet())).plus(proofWait));
        }
    }

    private @Nullable Job due(Channel channel) {
        Instant now = clock.instant();
        Job job = queues.next(channel, now);
        return job == null || channel.startOf(job).isAfter(now) ? null : job;
    }

    @Nullable
    Instant nextStart(Channel channel) {
        Instant now = clock.instant();
        Job job = queues.next(channel, now);
        if (job == null) {
            return null;
        }
        Instant start = channel.startOf(job);
        if (start.isAfter(now) && job.order() != loggedWaitOf && job.owner().permitRequest() == null) {
            loggedWaitOf = job.order();
            Duration wait = Duration.between(now, start);
            job.log(LOG, job.request().to(), " waits ", wait, " for the channel to be free and rested (--duty)");
        }
        return start;
    }

    boolean transmitPermitted(Job job) {
        ClientState.PermitRequest request = requireNonNull(job.owner().permitRequest());
        job.owner().setPermitRequest(null);
        for (Job.Place place : job.places()) {
            if (due(place.channel()) == job) {
                permitHold = PERMIT_HOLD;
                return transmit(job, place.channel());
            }
        }
        if (!request.holdUntil().isAfter(clock.instant())) {
            permitHold = LONG_PERMIT_HOLD;
        }
        return false;
    }

    private boolean isReachable(Job job, Link link) {
        Outage outage = link.outage(job.request().to());
        if (outage != null) {
            retryHandler.unroutable(job, link, outage);
        }
        return outage == null;
    }

    /** Returns whether it has left. */
    private boolean transmit(Job job, Channel channel) {
        Link link = channel.linkOf(job);
        if (!isReachable(job, link)) {
            return false;
        }
        TransmissionCost cost = link.cost(job.request().packet());
        Integer seq = number(job);
        OutboundPacket packet = job.request().packet(seq, timeout(job, cost));
        Duration wait = waitAfter(job, cost);
        Progress before = job.progress();
        Instant now = clock.instant();
        job.report(before.transmitted(seq, job.links().indexOf(link), now, now.plus(wait)));
        try {
            link.send(packet);
        } catch (IOException e) {
            job.report(before);
            if (isReachable(job, link)) { // otherwise the cable was pulled in the last moment
                retryHandler.abandon(job, String.valueOf(e.getMessage()));
            }
            return false;
        }
        log(job, link, packet, wait);
        noteKindOfText(job);
        channel.transmitted(job, cost.airtime(), clock.instant());
        job.owner().tookTurn(++transmissionCount);
        job.transmitted(packet, link);
        retryHandler.transmitted(job, link);
        return true;
    }

    private void noteKindOfText(Job job) {
        Pdu pdu = job.request().pdu();
        StoredText stored = job.stored();
        if (job.request().to().isGroup() || !(pdu instanceof Text || pdu instanceof PlainText)) {
            return;
        }
        if (stored == null || stored.isPlain()) {
            notes.sentPlainText(job.address());
        } else if (stored.isQuestion()) {
            notes.sentQuestion(job.address());
        }
    }

    private static void log(Job job, Link link, OutboundPacket packet, Duration wait) {
        job.log(LOG, "transmission ", job.progress().attempts(), " to ", packet.to(), " ", link.wayTo(packet.to()));
        job.log(LOG, DatagramLog.out(job.address(), packet));
        job.log(LOG, "waiting ", wait, packet.awaitsAnswer() ? " for the answer" : " in case the link refuses it");
    }

    private static Duration timeout(Job job, TransmissionCost cost) {
        return requireNonNullElse(job.policy().timeout(), cost.answerWait());
    }

    /** From a transmission until its silence counts. */
    private static Duration waitAfter(Job job, TransmissionCost cost) {
        if (job.request().awaitsAnswer()) {
            return cost.leaving().plus(timeout(job, cost));
        }
        if (job.policy().paced()) {
            return cost.leaving().plus(cost.refusalWait());
        }
        return cost.leaving();
    }

    /** A text keeps its number. Each echo has a new token, which tells the link that its answer came by. */
    private @Nullable Integer number(Job job) {
        Request request = job.request();
        if (request.pdu() == null) {
            return (int) transmissionCount & 0xFFFF;
        }
        if (job.seq() != null || !(request.pdu() instanceof Text)) {
            return job.seq();
        }
        StoredText stored = job.stored();
        IntPredicate inUse = number -> isInUse(job, number);
        int seq;
        if (stored == null) {
            seq = numbers.assign(job.address(), request, inUse);
        } else {
            seq = numbers.assignStored(job.address(), request, stored.key(), inUse);
        }
        String fault = numbers.takeFault();
        if (fault != null) {
            job.owner()
                    .warnOnce(
                            "numbers",
                            "cannot store sequence numbers in " + fault
                                    + ".\nUntil that is fixed, a radio may hide a text and yet acknowledge it.");
        }
        return seq;
    }

    private boolean isInUse(Job job, int number) {
        if (job.request().to().isGroup()) {
            for (Link link : job.owner().links().all()) {
                if (Objects.equals(queues.channel(link).lastGroupSeq(), number)) {
                    return true;
                }
            }
        }
        return queues.destination(job).usesNumber(number);
    }
}

package tms.station;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tms.link.Link;
import tms.link.Outage;
import tms.link.OutboundPacket;
import tms.link.TransmissionCost;
import tms.protocol.Text;

/** Numbers a job whose turn has come, and hands it to its link. */
final class JobTransmitter {
    private final JobQueues queues;
    private final RetryHandler retryHandler;
    private final SequenceAllocator numbers;
    private final InstantSource clock;
    private final InstantSource calendar;
    private long count;

    JobTransmitter(
            JobQueues queues,
            RetryHandler retryHandler,
            SequenceAllocator numbers,
            InstantSource clock,
            InstantSource calendar) {
        this.queues = queues;
        this.retryHandler = retryHandler;
        this.numbers = numbers;
        this.clock = clock;
        this.calendar = calendar;
    }

    void transmit(Job job, Channel channel) {
        Request request = job.request;
        Link link = channel.link(job);
        Outage outage = link.outage(request.to());
        if (request.kept() != null
                && !calendar.instant().isBefore(request.kept().expires())) {
            retryHandler.abandon(job, null);
            return;
        } else if (outage != null) {
            retryHandler.blocked(job, link, outage);
            return;
        }
        SendPolicy policy = request.policy();
        TransmissionCost cost = link.cost(request.outbound());
        Integer seq = number(job);
        OutboundPacket outbound = request.outbound(seq, requireNonNullElse(policy.timeout(), cost.answerWait()));
        Duration wait =
                request.awaitsAnswer() ? outbound.timeout() : policy.paced() ? cost.refusalWait() : Duration.ZERO;
        Progress before = job.progress;
        Instant now = clock.instant();
        job.report(before.transmitted(
                seq, job.links.indexOf(link), now, now.plus(cost.leaving()).plus(wait)));
        try {
            link.send(outbound);
        } catch (IOException e) {
            job.report(before);
            failed(job, link, e);
            return;
        }
        if (policy.paced()) {
            channel.pacer.transmitted(clock.instant(), cost.airtime(), policy.duty());
        }
        channel.groupSeq = request.to().isGroup() ? seq : channel.groupSeq;
        job.clientState.turn = ++count;
        job.outbound = outbound;
        job.station = link.station();
        job.interrupted = false;
        job.blocked = null;
        queues.destination(job).start(job);
        queues.move(job, Job.State.AWAITING, job.progress.deadline());
        if (!job.progress.deadline().isAfter(now)) {
            retryHandler.wake(job);
        }
    }

    /** The cable may have been pulled in the last moment. */
    private void failed(Job job, Link link, IOException fault) {
        Outage outage = link.outage(job.request.to());
        if (outage != null) {
            retryHandler.blocked(job, link, outage);
        } else {
            retryHandler.abandon(job, String.valueOf(fault.getMessage()));
        }
    }

    /** A text keeps its number. Each echo has a new token, which tells the link that its answer came by. */
    private @Nullable Integer number(Job job) {
        Integer seq =
                job.fanOut == null ? job.progress.seq() : job.fanOut.progress().seq();
        if (job.request.pdu() == null) {
            return (int) count & 0xFFFF;
        } else if (seq != null || !(job.request.pdu() instanceof Text)) {
            return seq;
        }
        seq = numbers.assign(job.address, job.request, number -> isInUse(job, number));
        String fault = numbers.takeFault();
        if (fault != null) {
            job.clientState.warnOnce(
                    "numbers",
                    "cannot store sequence numbers in " + fault
                            + ".\nUntil that is mended, a radio may hide a text and yet acknowledge it.");
        }
        return seq;
    }

    private boolean isInUse(Job job, int number) {
        for (Link link : job.request.to().isGroup() ? job.clientState.links.all() : List.<Link>of()) {
            if (Objects.equals(queues.channel(link).groupSeq, number)) {
                return true;
            }
        }
        return queues.destination(job).uses(number);
    }

    void acknowledged(Job job) {
        numbers.acknowledged(job.address, requireNonNull(job.progress.seq()));
    }
}

package tms.station;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Endpoint;
import tms.link.Link;
import tms.protocol.Ack;
import tms.protocol.Airtime;
import tms.protocol.Ars;
import tms.protocol.MalformedException;
import tms.protocol.Pdu;
import tms.protocol.Text;
import tms.system.SteadyClock;

/** The one pacing and retry engine. It never waits: its caller asks it to step, and tells it what arrives. */
public final class Scheduler {
    private final InstantSource clock;
    private final Link link;
    private final Numbers numbers;
    private final Pacer pacer;
    private final Set<Job> jobs = new LinkedHashSet<>();
    private final Map<Long, Lane> lanes = new HashMap<>();
    private final ReadyQueue ready = new ReadyQueue();
    private final TreeSet<Job> waiting = new TreeSet<>((a, b) -> {
        int byTime = a.progress.deadline().compareTo(b.progress.deadline());
        return byTime != 0 ? byTime : Long.compare(a.order, b.order);
    });
    private long order;

    public Scheduler(InstantSource clock, Link link, Numbers numbers, Pacer pacer) {
        this.clock = clock;
        this.link = link;
        this.numbers = numbers;
        this.pacer = pacer;
    }

    /** Takes a request on: a new one, or one that another owner of the port had begun. */
    public void add(Job.Client client, long id, Request request, Progress progress) {
        var job = new Job(client, id, request, progress, order++);
        Lane lane = lanes.computeIfAbsent(key(job), key -> new Lane());
        Job previous = lane.turn();
        jobs.add(job);
        lane.add(job);
        if (progress.attempts() > 0) {
            lane.start(job);
            waiting.add(job);
        }
        if (previous != null && previous != lane.turn()) {
            ready.remove(previous);
        }
        offerTurn(lane);
    }

    /** Gives up a client's requests, each with an honest outcome. */
    public void cancel(Job.Client client) {
        for (Job job : List.copyOf(jobs)) {
            if (job.client == client) {
                finish(job, job.progress.abandon(clock.instant(), null));
            }
        }
    }

    /** Ends the waits that are over, and transmits at most one datagram. Returns when to step again, if ever. */
    @Nullable
    public Instant step() {
        Instant now = clock.instant();
        while (!waiting.isEmpty() && !waiting.first().progress.deadline().isAfter(now)) {
            failTry(waiting.first(), Outcome.Status.UNCONFIRMED, null);
        }
        Job next = ready.peek();
        if (next != null && !startOf(next).isAfter(now)) {
            transmit(next);
            next = ready.peek();
        }
        Instant deadline = waiting.isEmpty() ? null : waiting.first().progress.deadline();
        return SteadyClock.earlier(deadline, next == null ? null : startOf(next));
    }

    public boolean awaitsAnswers() {
        return !waiting.isEmpty();
    }

    private Instant startOf(Job job) {
        Policy policy = job.request.policy();
        return policy.paced() ? pacer.nextStart(policy.duty()) : Instant.EPOCH;
    }

    private void transmit(Job job) {
        ready.take(job);
        Request request = job.request;
        Progress before = job.progress;
        Integer seq = before.seq() != null ? before.seq() : number(job);
        int size = request.size();
        Duration timeout = requireNonNullElse(request.policy().timeout(), Airtime.retryWait(size));
        Instant now = clock.instant();
        job.progress = new Progress(
                before.attempts() + 1, seq, before.attempts() == 0 ? now : before.started(), now.plus(timeout));
        job.client.trying(job.id, job.progress);
        try {
            Pdu pdu = request.pdu();
            if (pdu == null) {
                link.echo(request.to(), requireNonNull(seq), timeout);
            } else {
                link.send(request.to(), (pdu instanceof Text text ? text.withSeq(requireNonNull(seq)) : pdu).encode());
            }
        } catch (IOException e) {
            finish(job, before.abandon(clock.instant(), String.valueOf(e.getMessage())));
            return;
        }
        if (request.policy().paced()) {
            pacer.transmitted(clock.instant(), size, request.policy().duty());
        }
        if (request.awaitsAnswer()) {
            lane(job).start(job);
            waiting.add(job);
        } else {
            finish(job, Outcome.Status.SENT, null);
        }
    }

    private @Nullable Integer number(Job job) {
        if (job.request.pdu() instanceof Text text) {
            return numbers.assign(job.request.to().address(), text, job.request.numbering(), lane(job)::uses);
        }
        return job.request.pdu() == null ? (int) job.order & 0xFFFF : null;
    }

    /** Returns whether the arrival answered a request. */
    public boolean accept(Arrival arrival) {
        if (arrival instanceof Arrival.Bounce bounce) {
            return bounced(bounce);
        } else if (arrival instanceof Arrival.EchoReply reply) {
            return answered(reply.source(), Request.Answer.ECHO, reply.token(), false);
        }
        var datagram = (Arrival.Datagram) arrival;
        try {
            Pdu pdu = jobs.isEmpty() ? null : datagram.pdu();
            if (pdu instanceof Ack ack) {
                var answer = ack.seq() == null ? Request.Answer.SERVICE_ACK : Request.Answer.ACK;
                return answered(datagram.source(), answer, ack.seq(), ack.negative());
            }
            return pdu instanceof Ars ars
                    && ars.kind() == Ars.Kind.PRESENT
                    && answered(datagram.source(), Request.Answer.PRESENT, null, false);
        } catch (MalformedException e) {
            return false;
        }
    }

    private boolean answered(int source, Request.Answer answer, @Nullable Integer seq, boolean negative) {
        for (Job job : started(source, answer)) {
            if (job.isAnsweredBy(source) && Objects.equals(job.progress.seq(), seq)) {
                if (answer == Request.Answer.ACK && !negative) {
                    numbers.acknowledged(job.request.to().address(), requireNonNull(seq));
                }
                finish(job, negative ? Outcome.Status.REJECTED : Outcome.Status.DELIVERED, null);
                return true;
            }
        }
        return false;
    }

    /** An ICMP error may quote no more than the address and port, so it counts against the latest try to there. */
    private boolean bounced(Arrival.Bounce bounce) {
        Job latest = null;
        for (Request.Answer answer : Request.Answer.values()) {
            for (Job job : started(bounce.destination(), answer)) {
                Endpoint to = job.request.to();
                if (to.address() == bounce.destination() && to.port() == bounce.port() && waiting.contains(job)) {
                    latest = job;
                }
            }
        }
        if (latest != null) {
            failTry(latest, Outcome.Status.UNREACHABLE, bounce.error().meaning());
        }
        return latest != null;
    }

    private List<Job> started(int address, Request.Answer answer) {
        Lane lane = lanes.get(Lane.key(address, answer));
        return lane == null ? List.of() : lane.started();
    }

    private void failTry(Job job, Outcome.Status ifLast, @Nullable String error) {
        if (job.progress.attempts() > job.request.policy().retries() || !job.request.awaitsAnswer()) {
            finish(job, ifLast, error);
        } else {
            waiting.remove(job);
            offerTurn(lane(job));
        }
    }

    private void finish(Job job, Outcome.Status status, @Nullable String error) {
        finish(job, job.progress.end(status, clock.instant(), error));
    }

    private void finish(Job job, Outcome outcome) {
        Lane lane = lane(job);
        jobs.remove(job);
        ready.remove(job);
        waiting.remove(job);
        lane.remove(job);
        if (lane.turn() == null) {
            lanes.remove(key(job));
        }
        offerTurn(lane);
        job.client.finished(job.id, outcome);
    }

    private void offerTurn(Lane lane) {
        Job job = lane.turn();
        if (job != null && !waiting.contains(job)) {
            ready.add(job);
        }
    }

    private Lane lane(Job job) {
        return requireNonNull(lanes.get(key(job)));
    }

    private static long key(Job job) {
        return Lane.key(job.request.to().address(), job.request.answer());
    }
}

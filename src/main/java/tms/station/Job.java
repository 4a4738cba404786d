package tms.station;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Link;
import tms.link.OutboundPacket;
import tms.protocol.Airtime;
import tms.protocol.Availability;
import tms.protocol.Target;
import tms.system.Log;

/**
 * A request that the scheduler has taken on, or one link's part of a talkgroup text.
 *
 * <p>{@link RetryHandler} and {@link JobTransmitter} move it between these states:
 *
 * <pre>
 * BEHIND    -> QUEUED     the job before it for the same radio has ended
 * QUEUED    -> BEHIND     a more urgent job for that radio has cut in
 * QUEUED    -> AWAITING   it was transmitted
 * QUEUED    -> HELD       its link went down; back to QUEUED when that is up
 * AWAITING  -> QUEUED     the try goes on by another link, or the link lost the transmission
 * AWAITING  -> UNPROVEN   the wait is over, but the link cannot yet say whether it transmitted
 * UNPROVEN  -> QUEUED     it did not; if it did, as from AWAITING
 * AWAITING  -> PAUSED     the try failed, and another is allowed
 * PAUSED    -> QUEUED     the pause is over
 * any       -> ended      an answer, the last try, an outage that lasts, or a withdrawal
 * </pre>
 */
final class Job {
    /** What a job waits for. */
    enum State {
        /** The job's turn among the jobs for the same radio. */
        BEHIND,
        /** A free channel. */
        QUEUED,
        /** An answer, or a refusal. */
        AWAITING,
        /** The link's word on whether its latest transmission left. */
        UNPROVEN,
        /** The end of a pause. */
        PAUSED,
        /** A link that is down. */
        HELD
    }

    /** A place in a channel's queue, and the link that leads to that channel. */
    record Place(Channel channel, Link link) {}

    private final Submission submission;
    private final int address;
    private final List<Link> links;
    private final @Nullable FanOut fanOut;
    private final long order;

    private State state = State.BEHIND;
    private List<Place> places = List.of();
    private long turn;
    private @Nullable Instant wakeTime;

    private Progress progress = Progress.NONE;
    private @Nullable OutboundPacket lastPacket;
    private int station;
    private boolean acceptedByLink;
    private Arrival.@Nullable Refusal refusal;
    private boolean interrupted;
    private boolean proven = true;
    private @Nullable Instant unroutableSince;

    /** The order is its place among all jobs, by arrival. */
    Job(Submission submission, List<Link> links, @Nullable FanOut fanOut, long order) {
        this.submission = submission;
        this.links = links;
        this.fanOut = fanOut;
        this.order = order;
        address = submission.owner().network().address(submission.request().to());
    }

    ClientState owner() {
        return submission.owner();
    }

    long id() {
        return submission.id();
    }

    Request request() {
        return submission.request();
    }

    SendPolicy policy() {
        return request().policy();
    }

    @Nullable
    StoredText stored() {
        return submission.stored();
    }

    Instant added() {
        return submission.time();
    }

    int address() {
        return address;
    }

    /** The links that it may go by. */
    List<Link> links() {
        return links;
    }

    @Nullable
    FanOut fanOut() {
        return fanOut;
    }

    long order() {
        return order;
    }

    /** See {@link Precedence#rank()}. An announcement goes behind all texts. */
    int urgency() {
        if (request().pdu() instanceof Availability) {
            return Precedence.YIELDING;
        }
        StoredText stored = stored();
        return stored == null ? Precedence.rank(request().service(), false) : stored.rank();
    }

    State state() {
        return state;
    }

    List<Place> places() {
        return places;
    }

    /** Its place among its client's jobs in a channel's queue. */
    Precedence precedence() {
        return new Precedence(urgency(), turn, order);
    }

    /** When its state ends by itself, if it does. */
    @Nullable
    Instant wakeTime() {
        return wakeTime;
    }

    /** Only {@link JobQueues} calls this, since its sets are sorted by these values. */
    void enter(State next, @Nullable Instant until) {
        state = next;
        wakeTime = until;
        places = List.of();
    }

    /** Only {@link JobQueues} calls this, since its sets are sorted by these values. */
    void takePlaces(List<Place> queues, long newTurn) {
        places = queues;
        turn = newTurn;
    }

    Progress progress() {
        return progress;
    }

    /** Carries on from where an earlier owner of the port stopped. A link's proof does not outlast its owner. */
    void resume(Progress earlier) {
        progress = earlier;
        acceptedByLink = earlier.covered() != 0 && earlier.link() < 0;
        lastPacket = request().packet(earlier.seq(), Airtime.retryWait(0));
        interrupted = isAwaitingOnOwnLink() && links.get(earlier.link()).provesTransmissions();
    }

    boolean isAwaitingOnOwnLink() {
        return progress.link() >= 0 && progress.link() < links.size();
    }

    /** Changes its progress, and tells its client. */
    void report(Progress latest) {
        progress = latest;
        owner().client().trying(id(), fanOut == null ? latest : fanOut.progress());
    }

    /** The number that it has already. The parts of a talkgroup text share one. */
    @Nullable
    Integer seq() {
        return fanOut == null ? progress.seq() : fanOut.progress().seq();
    }

    void transmitted(OutboundPacket packet, Link link) {
        lastPacket = packet;
        station = link.station();
        interrupted = false;
        proven = !link.provesTransmissions();
        unroutableSince = null;
    }

    OutboundPacket lastPacket() {
        return requireNonNull(lastPacket);
    }

    /** The control station that took its latest transmission, or brought its answer. */
    int station() {
        return station;
    }

    void answeredBy(int answeringStation) {
        if (answeringStation != 0) {
            station = answeringStation;
        }
    }

    /** The link on which it awaits an answer or a refusal. */
    @Nullable
    Link awaitedLink() {
        if (state != State.AWAITING && state != State.UNPROVEN) {
            return null;
        }
        return links.get(progress.link());
    }

    /** The job's link went down during the wait, so that the silence says nothing. */
    void interrupt() {
        interrupted = true;
    }

    boolean isInterrupted() {
        return interrupted;
    }

    void prove() {
        proven = true;
    }

    boolean isProven() {
        return proven;
    }

    /** The wait is over, and the link has made no complaint. */
    void waitEnded() {
        acceptedByLink = true;
        progress = progress.covering(progress.covered());
    }

    void refused(Arrival.Refusal complaint) {
        refusal = complaint;
        report(progress.covering(progress.covered()));
    }

    /** Why this try failed, unless some link took it without complaint. */
    Arrival.@Nullable Refusal refusal() {
        return acceptedByLink ? null : refusal;
    }

    /** The job's latest transmission does not count, so the try needs that link again. */
    void discardTransmission() {
        report(progress.covering(progress.covered() & ~(1 << progress.link())));
    }

    void skipLink(Link link) {
        progress = progress.covering(progress.covered() | 1 << links.indexOf(link));
    }

    void revisitLink(Link link) {
        progress = progress.covering(progress.covered() & ~(1 << links.indexOf(link)));
    }

    void startNextTry(Instant time) {
        acceptedByLink = false;
        refusal = null;
        report(progress.nextTry(time));
    }

    /** Notes that a link which is up has no route to its target, and returns since when that has been so. */
    Instant markUnroutable(Instant now) {
        if (unroutableSince == null) {
            unroutableSince = now;
        }
        return unroutableSince;
    }

    void clearUnroutable() {
        unroutableSince = null;
    }

    /** Over the air even a PC's answer comes from the radio network, so answers are matched by ID. */
    boolean isAnsweredBy(int source) {
        if (!request().awaitsAnswer()) {
            return false;
        }
        Target sender = owner().network().target(source);
        Target asked = request().to();
        boolean sameId = asked.hasId() && sender.hasId() && !sender.isGroup() && asked.id() == sender.id();
        return source == address || sameId;
    }

    /** Logs a step here, and in its client's process if that is another. */
    void log(Log log, @Nullable Object... parts) {
        log.debug(parts);
        owner().client().trace(log, parts);
    }
}

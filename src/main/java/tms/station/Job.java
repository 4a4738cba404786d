package tms.station;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Link;
import tms.link.OutboundPacket;
import tms.protocol.Target;

/** A request in the scheduler's hands, or one link's part of a talkgroup text. */
final class Job {
    /** What a job waits for. */
    enum State {
        /** Its turn among the jobs for the same radio. */
        BEHIND,
        /** A free channel. */
        QUEUED,
        /** An answer, or a refusal. */
        AWAITING,
        /** The end of a pause. */
        PAUSED,
        /** A link that is down. */
        HELD
    }

    /** A place in a channel's queue. */
    record Place(Channel channel, Link link) {}

    final ClientState clientState;
    final long id;
    final Request request;
    final int address;

    /** The links that it may go by. */
    final List<Link> links;

    /** Its place in the order of arrival. */
    final long order;

    final Instant added;
    final @Nullable FanOut fanOut;

    Progress progress;
    State state = State.BEHIND;
    List<Place> places = List.of();

    /** Its place among its account's jobs in a queue, lowest first. It is fixed while the job is queued. */
    int round;

    /** When its state ends by itself, if it does. */
    @Nullable
    Instant wake;

    /** Its latest transmission, and the control station that took it. */
    @Nullable
    OutboundPacket outbound;

    int station;

    /** Whether some link of this try has taken it without complaint. */
    boolean taken;

    /** The latest complaint of this try. */
    Arrival.@Nullable Refusal refusal;

    /** Whether the link went down while its answer was awaited, so that the silence says nothing. */
    boolean interrupted;

    /** Since when a link that is up has had no way to this target. */
    @Nullable
    Instant blocked;

    Job(
            ClientState clientState,
            long id,
            Request request,
            List<Link> links,
            @Nullable FanOut fanOut,
            long order,
            Instant added) {
        this.clientState = clientState;
        this.id = id;
        this.request = request;
        this.links = links;
        this.fanOut = fanOut;
        this.order = order;
        this.added = added;
        address = clientState.network.address(request.to());
        progress = Progress.NONE;
    }

    int urgency() {
        return request.urgency();
    }

    /** The link on which it awaits an answer. */
    @Nullable
    Link awaitedLink() {
        return state == State.AWAITING ? links.get(progress.link()) : null;
    }

    /** Over the air even a PC's answer comes from the radio network, so answers are matched by ID. */
    boolean isAnsweredBy(int source) {
        Target answered = clientState.network.target(source);
        return request.awaitsAnswer()
                && (source == address
                        || (request.to().hasId()
                                && answered.hasId()
                                && !answered.isGroup()
                                && request.to().id() == answered.id()));
    }

    void report(Progress latest) {
        progress = latest;
        clientState.client.trying(id, fanOut == null ? latest : fanOut.progress());
    }
}

package tms.station;

import static java.util.Objects.requireNonNull;

import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Link;
import tms.link.OutboundPacket;
import tms.protocol.Ack;
import tms.protocol.Ars;
import tms.protocol.Pdu;
import tms.protocol.Target;

/** Finds the job that an arrival is about, and notes which radio was heard where. */
final class ResponseMatcher {
    private final List<ClientState> clientStates;
    private final JobQueues queues;
    private final RetryHandler retryHandler;
    private final JobTransmitter transmitter;
    private final LastHeardStore lastHeard;
    private final InstantSource calendar;

    ResponseMatcher(
            List<ClientState> clientStates,
            JobQueues queues,
            RetryHandler retryHandler,
            JobTransmitter transmitter,
            LastHeardStore lastHeard,
            InstantSource calendar) {
        this.clientStates = clientStates;
        this.queues = queues;
        this.retryHandler = retryHandler;
        this.transmitter = transmitter;
        this.lastHeard = lastHeard;
        this.calendar = calendar;
    }

    /** Returns whether the arrival was about a request. */
    boolean accept(Arrival arrival) {
        if (arrival instanceof Arrival.Datagram datagram) {
            return datagram(datagram);
        } else if (arrival instanceof Arrival.Refusal refusal) {
            return refused(refusal);
        } else if (arrival instanceof Arrival.EchoReply reply) {
            Job job = find(reply.source(), Request.ResponseType.ECHO, reply.token());
            if (job != null) {
                boolean moved = note(reply.source(), job.station, null);
                retryHandler.finish(job, Outcome.Status.DELIVERED, null);
                tell(reply.source(), moved, null);
            }
            return job != null;
        }
        return arrival instanceof Arrival.Aborted aborted && aborted(aborted.outbound());
    }

    private boolean datagram(Arrival.Datagram datagram) {
        Pdu pdu = datagram.pduIfWellFormed();
        Ars.Kind ars = pdu instanceof Ars registration ? registration.kind() : null;
        Job job = pdu instanceof Ack ack
                ? acknowledgedBy(datagram.source(), ack)
                : ars == Ars.Kind.PRESENT ? find(datagram.source(), Request.ResponseType.PRESENT, null) : null;
        if (job != null) {
            boolean negative = pdu instanceof Ack ack && ack.negative();
            if (job.request.responseType() == Request.ResponseType.ACK && !negative) {
                transmitter.acknowledged(job);
            }
            job.station = datagram.via().station() != 0 ? datagram.via().station() : job.station;
        }
        // First, so that the radio's next text already knows the way.
        boolean moved = note(datagram.source(), datagram.via().station(), ars);
        if (job != null) {
            retryHandler.finish(
                    job,
                    pdu instanceof Ack ack && ack.negative() ? Outcome.Status.REJECTED : Outcome.Status.DELIVERED,
                    null);
        }
        tell(datagram.source(), moved, ars);
        return job != null;
    }

    /** One without a number is for an announcement, or else for a text if just one awaits it. */
    private @Nullable Job acknowledgedBy(int source, Ack ack) {
        if (ack.seq() != null) {
            return find(source, Request.ResponseType.ACK, ack.seq());
        }
        Job announcement = find(source, Request.ResponseType.SERVICE_ACK, null);
        List<Job> texts = queues.started(source, Request.ResponseType.ACK);
        texts.removeIf(job -> !job.isAnsweredBy(source));
        return announcement != null || texts.size() != 1 ? announcement : texts.get(0);
    }

    private @Nullable Job find(int source, Request.ResponseType responseType, @Nullable Integer seq) {
        for (Job job : queues.started(source, responseType)) {
            if (job.isAnsweredBy(source) && Objects.equals(job.progress.seq(), seq)) {
                return job;
            }
        }
        return null;
    }

    /** A refusal that quotes nothing of the payload counts against the latest transmission to that address and port. */
    private boolean refused(Arrival.Refusal refusal) {
        Job latest = null;
        for (Request.ResponseType responseType : Request.ResponseType.values()) {
            for (Job job : queues.started(refusal.destination(), responseType)) {
                Link link = job.awaitedLink();
                if (link != null
                        && job.address == refusal.destination()
                        && refusal.fits(requireNonNull(job.outbound), link)) {
                    latest = job;
                }
            }
        }
        if (latest != null) {
            retryHandler.refused(latest, refusal);
        }
        return latest != null;
    }

    @SuppressWarnings("ReferenceEquality") // two requests may be alike, and it is this one
    private boolean aborted(OutboundPacket outbound) {
        for (ClientState clientState : clientStates) {
            for (Job job : clientState.allJobs()) {
                if (job.outbound == outbound && job.state == Job.State.AWAITING) {
                    retryHandler.repeat(job);
                    return true;
                }
            }
        }
        return false;
    }

    /** Returns whether the radio was last heard elsewhere, or never. */
    private boolean note(int source, int station, Ars.@Nullable Kind ars) {
        for (ClientState clientState : clientStates) {
            Target sender = clientState.network.target(source);
            if (sender.hasId() && !sender.isGroup()) {
                Boolean registered =
                        ars == Ars.Kind.REGISTER ? Boolean.TRUE : ars == Ars.Kind.DEREGISTER ? Boolean.FALSE : null;
                return lastHeard.heard(clientState.network, sender, station, registered, calendar.instant());
            }
        }
        return false;
    }

    /** A radio that says that it is switching off is no reason to try it. */
    private void tell(int source, boolean moved, Ars.@Nullable Kind ars) {
        for (Job job : moved ? queues.dueTo(source) : List.<Job>of()) {
            retryHandler.redirect(job);
        }
        for (ClientState clientState : clientStates) {
            Target sender = clientState.network.target(source);
            if (sender.hasId() && !sender.isGroup() && ars != Ars.Kind.DEREGISTER) {
                clientState.client.heard(Target.radio(sender.id()));
            }
        }
    }
}

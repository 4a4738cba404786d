package tms.station;

import static java.util.Objects.requireNonNull;

import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Link;
import tms.link.Parcel;
import tms.protocol.Ack;
import tms.protocol.Ars;
import tms.protocol.Pdu;
import tms.protocol.Target;

/** Finds the job that an arrival is about, and notes which radio was heard where. */
final class Answers {
    private final List<Account> accounts;
    private final Queues queues;
    private final Tries tries;
    private final Transmissions transmissions;
    private final Whereabouts whereabouts;
    private final InstantSource calendar;

    Answers(
            List<Account> accounts,
            Queues queues,
            Tries tries,
            Transmissions transmissions,
            Whereabouts whereabouts,
            InstantSource calendar) {
        this.accounts = accounts;
        this.queues = queues;
        this.tries = tries;
        this.transmissions = transmissions;
        this.whereabouts = whereabouts;
        this.calendar = calendar;
    }

    /** Returns whether the arrival was about a request. */
    boolean accept(Arrival arrival) {
        if (arrival instanceof Arrival.Datagram datagram) {
            return datagram(datagram);
        } else if (arrival instanceof Arrival.Refusal refusal) {
            return refused(refusal);
        } else if (arrival instanceof Arrival.EchoReply reply) {
            Job job = find(reply.source(), Request.Answer.ECHO, reply.token());
            if (job != null) {
                boolean moved = note(reply.source(), job.station, null);
                tries.finish(job, Outcome.Status.DELIVERED, null);
                tell(reply.source(), moved, null);
            }
            return job != null;
        }
        return arrival instanceof Arrival.Aborted aborted && aborted(aborted.parcel());
    }

    private boolean datagram(Arrival.Datagram datagram) {
        Pdu pdu = datagram.pduIfWellFormed();
        Ars.Kind ars = pdu instanceof Ars registration ? registration.kind() : null;
        Job job = pdu instanceof Ack ack
                ? acknowledgedBy(datagram.source(), ack)
                : ars == Ars.Kind.PRESENT ? find(datagram.source(), Request.Answer.PRESENT, null) : null;
        if (job != null) {
            boolean negative = pdu instanceof Ack ack && ack.negative();
            if (job.request.answer() == Request.Answer.ACK && !negative) {
                transmissions.acknowledged(job);
            }
            job.station = datagram.via().station() != 0 ? datagram.via().station() : job.station;
        }
        // First, so that the radio's next text already knows the way.
        boolean moved = note(datagram.source(), datagram.via().station(), ars);
        if (job != null) {
            tries.finish(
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
            return find(source, Request.Answer.ACK, ack.seq());
        }
        Job announcement = find(source, Request.Answer.SERVICE_ACK, null);
        List<Job> texts = queues.started(source, Request.Answer.ACK);
        texts.removeIf(job -> !job.isAnsweredBy(source));
        return announcement != null || texts.size() != 1 ? announcement : texts.get(0);
    }

    private @Nullable Job find(int source, Request.Answer answer, @Nullable Integer seq) {
        for (Job job : queues.started(source, answer)) {
            if (job.isAnsweredBy(source) && Objects.equals(job.progress.seq(), seq)) {
                return job;
            }
        }
        return null;
    }

    /** A refusal that quotes nothing of the payload counts against the latest transmission to that address and port. */
    private boolean refused(Arrival.Refusal refusal) {
        Job latest = null;
        for (Request.Answer answer : Request.Answer.values()) {
            for (Job job : queues.started(refusal.destination(), answer)) {
                Link link = job.awaitedLink();
                if (link != null
                        && job.address == refusal.destination()
                        && refusal.fits(requireNonNull(job.parcel), link)) {
                    latest = job;
                }
            }
        }
        if (latest != null) {
            tries.refused(latest, refusal);
        }
        return latest != null;
    }

    @SuppressWarnings("ReferenceEquality") // two requests may be alike, and it is this one
    private boolean aborted(Parcel parcel) {
        for (Account account : accounts) {
            for (Job job : account.allJobs()) {
                if (job.parcel == parcel && job.state == Job.State.AWAITING) {
                    tries.repeat(job);
                    return true;
                }
            }
        }
        return false;
    }

    /** Returns whether the radio was last heard elsewhere, or never. */
    private boolean note(int source, int station, Ars.@Nullable Kind ars) {
        for (Account account : accounts) {
            Target sender = account.network.target(source);
            if (sender.hasId() && !sender.isGroup()) {
                Boolean registered =
                        ars == Ars.Kind.REGISTER ? Boolean.TRUE : ars == Ars.Kind.DEREGISTER ? Boolean.FALSE : null;
                return whereabouts.heard(account.network, sender, station, registered, calendar.instant());
            }
        }
        return false;
    }

    /** A radio that says that it is switching off is no reason to try it. */
    private void tell(int source, boolean moved, Ars.@Nullable Kind ars) {
        for (Job job : moved ? queues.dueTo(source) : List.<Job>of()) {
            tries.redirect(job);
        }
        for (Account account : accounts) {
            Target sender = account.network.target(source);
            if (sender.hasId() && !sender.isGroup() && ars != Ars.Kind.DEREGISTER) {
                account.client.heard(Target.radio(sender.id()));
            }
        }
    }
}

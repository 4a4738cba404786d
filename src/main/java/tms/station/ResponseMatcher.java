package tms.station;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.DatagramLog;
import tms.link.Link;
import tms.message.Format;
import tms.position.Lrrp;
import tms.protocol.Ack;
import tms.protocol.Ars;
import tms.protocol.Ipv4;
import tms.protocol.LrrpPdu;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.station.cache.LastHeardStore;
import tms.station.cache.RadioNotes;
import tms.system.Log;

/** Finds the job that an arrival is about, and notes which radio was heard where. */
final class ResponseMatcher {
    private static final Log LOG = Log.of(ResponseMatcher.class);

    private final List<ClientState> clients;
    private final JobQueues queues;
    private final RetryHandler retryHandler;
    private final SequenceAllocator numbers;
    private final LastHeardStore lastHeard;
    private final RadioNotes notes;

    ResponseMatcher(
            List<ClientState> clients,
            JobQueues queues,
            RetryHandler retryHandler,
            SequenceAllocator numbers,
            LastHeardStore lastHeard,
            RadioNotes notes) {
        this.notes = notes;
        this.clients = clients;
        this.queues = queues;
        this.retryHandler = retryHandler;
        this.numbers = numbers;
        this.lastHeard = lastHeard;
    }

    /** Returns whether the arrival was about a request, and is of no use to a listener. */
    boolean accept(Arrival arrival) {
        if (arrival instanceof Arrival.Datagram datagram) {
            return datagram.isLrrp() ? acceptLrrp(datagram) : acceptDatagram(datagram);
        } else if (arrival instanceof Arrival.Refusal refusal) {
            return acceptRefusal(refusal);
        } else if (arrival instanceof Arrival.EchoReply reply) {
            return acceptEchoReply(reply);
        } else if (arrival instanceof Arrival.Proof proof) {
            return retryHandler.settleProof(proof.packet(), proof.left());
        }
        return false;
    }

    private boolean acceptEchoReply(Arrival.EchoReply reply) {
        Job job = find(reply.source(), Request.ResponseType.ECHO, reply.token());
        if (job == null) {
            return false;
        }
        job.log(LOG, "echo in from ", Ipv4.format(reply.source()));
        boolean moved = recordHeard(reply.source(), job.station(), null);
        retryHandler.finish(job, Outcome.Status.DELIVERED, null);
        announceHeard(reply.source(), moved, null);
        return true;
    }

    /** An answer is also passed on to the listeners, since one that keeps positions wants them all. */
    private boolean acceptLrrp(Arrival.Datagram datagram) {
        int source = datagram.source();
        boolean moved = recordHeard(source, datagram.via().station(), null);
        Job job = findAsked(source, Lrrp.decodeOrNull(datagram.payload()));
        if (job != null) {
            job.log(LOG, DatagramLog.in(datagram));
            job.answeredBy(datagram.via().station());
            retryHandler.finishWith(job, new LrrpPdu(datagram.payload()));
        }
        announceHeard(source, moved, null);
        return false;
    }

    private @Nullable Job findAsked(int source, @Nullable Lrrp answer) {
        for (Job job : queues.started(source, Request.ResponseType.LRRP)) {
            Lrrp request = Lrrp.decodeOrNull(job.lastPacket().payload());
            if (answer != null && request != null && job.isAnsweredBy(source) && answer.answers(request)) {
                return job;
            }
        }
        return null;
    }

    private boolean acceptDatagram(Arrival.Datagram datagram) {
        int source = datagram.source();
        Pdu pdu = datagram.pduIfWellFormed();
        Ars.Kind ars = null;
        if (pdu instanceof Ars registration) {
            ars = registration.kind();
        }
        // First, so that the radio's next text already knows the way.
        boolean moved = recordHeard(source, datagram.via().station(), ars);
        if (pdu instanceof Text || pdu instanceof PlainText) {
            recordFormat(source, Format.of(pdu));
        }
        Job job = null;
        if (pdu instanceof Ack ack) {
            job = findAcknowledged(source, ack);
        } else if (ars == Ars.Kind.PRESENT) {
            job = find(source, Request.ResponseType.PRESENT, null);
        }
        if (job != null) {
            job.log(LOG, DatagramLog.in(datagram));
            job.answeredBy(datagram.via().station());
            finishAnswered(job, pdu instanceof Ack ack && ack.negative());
        }
        announceHeard(source, moved, ars);
        return job != null;
    }

    private void finishAnswered(Job job, boolean negative) {
        if (negative) {
            retryHandler.finish(job, Outcome.Status.REJECTED, null);
            return;
        }
        if (job.request().responseType() == Request.ResponseType.ACK) {
            numbers.acknowledged(job.address(), requireNonNull(job.progress().seq()));
        }
        retryHandler.finish(job, Outcome.Status.DELIVERED, null);
    }

    /** An acknowledgement without a number is for an announcement, or else for a text if just one awaits it. */
    private @Nullable Job findAcknowledged(int source, Ack ack) {
        if (ack.seq() != null) {
            return find(source, Request.ResponseType.ACK, ack.seq());
        }
        Job announcement = find(source, Request.ResponseType.SERVICE_ACK, null);
        if (announcement != null) {
            return announcement;
        }
        List<Job> texts = queues.started(source, Request.ResponseType.ACK);
        texts.removeIf(job -> !job.isAnsweredBy(source));
        if (texts.size() == 1) {
            return texts.get(0);
        }
        return null;
    }

    private @Nullable Job find(int source, Request.ResponseType responseType, @Nullable Integer seq) {
        for (Job job : queues.started(source, responseType)) {
            if (job.isAnsweredBy(source) && Objects.equals(job.progress().seq(), seq)) {
                return job;
            }
        }
        return null;
    }

    /** A refusal that quotes nothing of the payload counts against the latest transmission to that address and port. */
    private boolean acceptRefusal(Arrival.Refusal refusal) {
        Job latest = null;
        for (Request.ResponseType responseType : Request.ResponseType.values()) {
            for (Job job : queues.started(refusal.destination(), responseType)) {
                Link link = job.awaitedLink();
                if (link != null
                        && job.address() == refusal.destination()
                        && refusal.fits(job.lastPacket(), link.station())) {
                    latest = job;
                }
            }
        }
        if (latest == null) {
            return retryHandler.refusedLate(refusal);
        }
        retryHandler.refused(latest, refusal);
        return true;
    }

    /** Returns whether the radio was last heard elsewhere, or never. */
    private boolean recordHeard(int source, int station, Ars.@Nullable Kind ars) {
        for (ClientState client : clients) {
            Target sender = client.network().target(source);
            if (sender.hasId() && !sender.isGroup()) {
                return lastHeard.heard(client.network(), sender, station, registration(ars));
            }
        }
        return false;
    }

    private void recordFormat(int source, Format format) {
        for (ClientState client : clients) {
            if (client.network().target(source).kind() == Target.Kind.RADIO) {
                notes.wroteIn(source, format);
            }
        }
    }

    private static @Nullable Boolean registration(Ars.@Nullable Kind ars) {
        if (ars == Ars.Kind.REGISTER || ars == Ars.Kind.DEREGISTER) {
            return ars == Ars.Kind.REGISTER;
        }
        return null;
    }

    private void announceHeard(int source, boolean moved, Ars.@Nullable Kind ars) {
        if (moved) {
            for (Job job : queues.readyFor(source)) {
                retryHandler.redirect(job);
            }
        }
        if (ars == Ars.Kind.DEREGISTER) {
            return; // a radio that says that it is switching off is no reason to try it
        }
        for (ClientState client : clients) {
            Target sender = client.network().target(source);
            if (sender.hasId() && !sender.isGroup()) {
                client.client().heard(Target.radio(sender.id()));
            }
        }
    }
}

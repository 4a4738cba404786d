package tms.sharing;

import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.LinkRequirements;
import tms.link.LinkState;
import tms.link.Via;
import tms.protocol.Pdu;
import tms.protocol.Port;
import tms.protocol.Target;
import tms.protocol.UnknownPdu;
import tms.station.Outcome;
import tms.station.Progress;
import tms.station.Request;
import tms.station.SendPolicy;

/**
 * Messages to bytes: a tag, a number, and the rest. {@link IpcDecoder} mirrors it. The start of a hello, and a warning,
 * are alike in every release.
 */
final class IpcEncoder {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream(128);
    private final DataOutputStream out = new DataOutputStream(bytes);
    private final Instant now;

    private IpcEncoder(Instant now) {
        this.now = now;
    }

    /** Times are sent as their distance from now, since each process has a steady clock of its own. */
    static byte[] encode(IpcMessage message, Instant now) {
        var encoder = new IpcEncoder(now);
        try {
            encoder.message(message);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return encoder.bytes.toByteArray();
    }

    private void message(IpcMessage message) throws IOException {
        if (message instanceof IpcMessage.Hello hello) {
            start('H', IpcMessage.VERSION);
            hello(hello);
        } else if (message instanceof IpcMessage.Submit submit) {
            start('S', submit.id());
            request(submit.request());
            progress(submit.progress());
        } else if (message instanceof IpcMessage.Confirm confirm) {
            start('A', confirm.arrival());
            datagram(confirm.datagram());
            pdu(confirm.answer());
        } else if (message instanceof IpcMessage.Deliver deliver) {
            DeliverySettings settings = deliver.settings();
            start('O', requireNonNullElse(settings.history(), Duration.ZERO).toMillis());
            out.writeUTF(settings.work().name());
            policy(settings.policy());
        } else if (message instanceof IpcMessage.Signal signal) {
            start('G', signal.ordinal());
        } else {
            ownersMessage(message);
        }
    }

    private void ownersMessage(IpcMessage message) throws IOException {
        if (message instanceof IpcMessage.Welcome welcome) {
            start('W', welcome.warnings().size());
            for (String warning : welcome.warnings()) {
                string(warning);
            }
        } else if (message instanceof IpcMessage.Refused refused) {
            start('R', refused.mayPass() ? 1 : 0);
            string(refused.cause());
        } else if (message instanceof IpcMessage.Links links) {
            start('K', links.states().size());
            for (LinkState link : links.states()) {
                string(link.name());
                string(link.outage().substring(0, Math.min(link.outage().length(), 1000)));
            }
        } else if (message instanceof IpcMessage.Trying trying) {
            start('T', trying.id());
            progress(trying.progress());
        } else if (message instanceof IpcMessage.Finished finished) {
            start('F', finished.id());
            outcome(finished.outcome());
        } else if (message instanceof IpcMessage.Arrived arrived) {
            start('D', arrived.arrival());
            datagram(arrived.datagram());
        } else if (message instanceof IpcMessage.Settled settled) {
            start('E', settled.textId());
        } else if (message instanceof IpcMessage.OutboxFault fault) {
            start('X', fault.passing() ? 1 : 0);
            string(fault.message());
        } else if (message instanceof IpcMessage.Notice notice) {
            start(notice.warning() ? '!' : 'N', 0);
            string(notice.message());
        } else {
            var trace = (IpcMessage.Trace) message;
            start('L', 0);
            string(trace.logger());
            string(trace.message());
        }
    }

    /** A character may take three of the 65,535 bytes that a string has here. Nobody reads a longer message. */
    private void string(String text) throws IOException {
        out.writeUTF(text.substring(0, Math.min(text.length(), 20_000)));
    }

    private void datagram(Arrival.Datagram datagram) throws IOException {
        out.writeInt(datagram.source());
        target(datagram.to());
        via(datagram.via());
        bytes(datagram.payload());
    }

    private void start(char tag, long number) throws IOException {
        out.writeByte(tag);
        out.writeLong(number);
    }

    private void hello(IpcMessage.Hello hello) throws IOException {
        LinkRequirements requirements = hello.requirements();
        ints(
                hello.network().cai(),
                hello.network().groupCai(),
                requirements.services().size());
        for (Port service : requirements.services()) {
            out.writeUTF(service.name());
        }
        ints(requirements.targets().size());
        for (Target target : requirements.targets()) {
            target(target);
        }
        ints(requirements.extras().size());
        for (LinkRequirements.Extra extra : requirements.extras()) {
            out.writeUTF(extra.name());
        }
        out.writeUTF(requirements.role().name());
        out.writeBoolean(hello.verbose());
        ints(hello.settings().size());
        for (int setting : hello.settings()) {
            out.writeInt(setting);
        }
    }

    private void request(Request request) throws IOException {
        target(request.to());
        pdu(request.pdu());
        out.writeUTF(request.service().name());
        via(request.via());
        out.writeUTF(request.numbering().name());
        policy(request.policy());
    }

    private void policy(SendPolicy policy) throws IOException {
        Duration timeout = policy.timeout();
        out.writeLong(timeout == null ? -1 : timeout.toNanos());
        ints(policy.retries(), policy.duty());
        out.writeBoolean(policy.stream());
        out.writeBoolean(policy.anyLink());
    }

    private void target(@Nullable Target target) throws IOException {
        out.writeBoolean(target != null);
        if (target != null) {
            out.writeUTF(target.kind().name());
            out.writeInt(target.id());
        }
    }

    private void via(Via via) throws IOException {
        ints(via.station(), via.port(), via.localPort());
        out.writeBoolean(via.bigEndian());
    }

    private void pdu(@Nullable Pdu pdu) throws IOException {
        out.writeBoolean(pdu != null);
        if (pdu != null) {
            out.writeUTF(pdu instanceof UnknownPdu ? "" : Port.of(pdu).name());
            bytes(pdu.encode());
        }
    }

    private void progress(Progress progress) throws IOException {
        ints(
                progress.attempts(),
                progress.failed(),
                requireNonNullElse(progress.seq(), -1),
                progress.covered(),
                progress.link());
        time(progress.started());
        time(progress.deadline());
    }

    private void time(Instant time) throws IOException {
        out.writeLong(time.toEpochMilli() - now.toEpochMilli());
    }

    private void outcome(Outcome outcome) throws IOException {
        out.writeUTF(outcome.status().name());
        ints(requireNonNullElse(outcome.seq(), -1), outcome.attempts(), outcome.station());
        out.writeLong(outcome.elapsed().toNanos());
        string(requireNonNullElse(outcome.error(), ""));
        out.writeBoolean(outcome.localFault());
        pdu(outcome.answer());
    }

    private void ints(int... values) throws IOException {
        for (int value : values) {
            out.writeInt(value);
        }
    }

    private void bytes(byte[] value) throws IOException {
        out.writeInt(value.length);
        out.write(value);
    }
}

package tms.sharing;

import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;
import tms.link.LinkRequirements;
import tms.link.Via;
import tms.protocol.Pdu;
import tms.protocol.Port;
import tms.protocol.Target;
import tms.station.Outcome;
import tms.station.Progress;
import tms.station.Request;
import tms.station.SendPolicy;

/** Memos to bytes. {@link IpcDecoder} mirrors it. The start of a hello, and a warning, are alike in every release. */
final class IpcEncoder {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream(128);
    private final DataOutputStream out = new DataOutputStream(bytes);

    private IpcEncoder() {}

    static byte[] encode(IpcMessage message) {
        var writer = new IpcEncoder();
        try {
            writer.message(message);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return writer.bytes.toByteArray();
    }

    private void message(IpcMessage message) throws IOException {
        if (message instanceof IpcMessage.Hello hello) {
            start('H', IpcMessage.VERSION);
            hello(hello);
        } else if (message instanceof IpcMessage.Submit submit) {
            start('S', submit.id());
            request(submit.request());
            progress(submit.progress());
        } else if (message instanceof IpcMessage.Answer answer) {
            start('A', answer.arrival());
            target(answer.to());
            via(answer.via());
            pdu(answer.pdu());
        } else if (message instanceof IpcMessage.Cancel cancel) {
            start('C', cancel.id());
        } else if (message instanceof IpcMessage.Welcome welcome) {
            start('W', welcome.warnings().size());
            for (String warning : welcome.warnings()) {
                out.writeUTF(warning);
            }
        } else if (message instanceof IpcMessage.Refused refused) {
            start('R', refused.mayPass() ? 1 : 0);
            out.writeUTF(refused.cause());
        } else if (message instanceof IpcMessage.Trying trying) {
            start('T', trying.id());
            progress(trying.progress());
        } else if (message instanceof IpcMessage.Finished finished) {
            start('F', finished.id());
            outcome(finished.outcome());
        } else if (message instanceof IpcMessage.Arrived arrived) {
            start('D', arrived.arrival());
            ints(arrived.datagram().source());
            target(arrived.datagram().to());
            via(arrived.datagram().via());
            bytes(arrived.datagram().payload());
        } else if (message instanceof IpcMessage.Heard heard) {
            start('E', heard.radio().id());
        } else if (message instanceof IpcMessage.Linked linked) {
            start('L', linked.up() ? 1 : 0);
        } else if (message instanceof IpcMessage.Notice notice) {
            start(notice.warning() ? '!' : 'N', 0);
            out.writeUTF(notice.message());
        } else {
            start(message instanceof IpcMessage.Move ? 'M' : 'P', 0);
        }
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
        flags(requirements.echoes(), requirements.listens(), hello.watching());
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
        SendPolicy policy = request.policy();
        out.writeLong(policy.timeout() == null ? -1 : policy.timeout().toNanos());
        ints(policy.retries(), policy.duty());
        Request.Kept kept = request.kept();
        flags(policy.stream(), policy.anyLink(), kept != null);
        if (kept != null) {
            out.writeLong(kept.key());
            out.writeLong(kept.expires().toEpochMilli());
            flags(kept.yields());
        }
    }

    private void target(@Nullable Target target) throws IOException {
        out.writeUTF(target == null ? "" : target.kind().name());
        out.writeInt(target == null ? 0 : target.id());
    }

    private void via(Via via) throws IOException {
        ints(via.station(), via.port(), via.localPort());
    }

    private void pdu(@Nullable Pdu pdu) throws IOException {
        out.writeInt(pdu == null ? 0 : Port.of(pdu).number());
        bytes(pdu == null ? new byte[0] : pdu.encode());
    }

    private void progress(Progress progress) throws IOException {
        ints(
                progress.attempts(),
                progress.failed(),
                requireNonNullElse(progress.seq(), -1),
                progress.covered(),
                progress.link());
        out.writeLong(progress.started().toEpochMilli());
        out.writeLong(progress.deadline().toEpochMilli());
    }

    private void outcome(Outcome outcome) throws IOException {
        out.writeUTF(outcome.status().name());
        ints(requireNonNullElse(outcome.seq(), -1), outcome.attempts(), outcome.station());
        out.writeLong(outcome.elapsed().toNanos());
        out.writeUTF(requireNonNullElse(outcome.error(), ""));
        flags(outcome.localFault());
    }

    private void ints(int... values) throws IOException {
        for (int value : values) {
            out.writeInt(value);
        }
    }

    private void flags(boolean... values) throws IOException {
        for (boolean value : values) {
            out.writeBoolean(value);
        }
    }

    private void bytes(byte[] value) throws IOException {
        out.writeInt(value.length);
        out.write(value);
    }
}

package tms.sharing;

import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;
import tms.link.Needs;
import tms.link.Via;
import tms.protocol.Pdu;
import tms.protocol.Port;
import tms.protocol.Target;
import tms.station.Outcome;
import tms.station.Policy;
import tms.station.Progress;
import tms.station.Request;

/** Memos to bytes. {@link MemoReader} mirrors it. The start of a hello, and a warning, are alike in every release. */
final class MemoWriter {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream(128);
    private final DataOutputStream out = new DataOutputStream(bytes);

    private MemoWriter() {}

    static byte[] encode(Memo memo) {
        var writer = new MemoWriter();
        try {
            writer.memo(memo);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return writer.bytes.toByteArray();
    }

    private void memo(Memo memo) throws IOException {
        if (memo instanceof Memo.Hello hello) {
            start('H', Memo.VERSION);
            hello(hello);
        } else if (memo instanceof Memo.Submit submit) {
            start('S', submit.id());
            request(submit.request());
            progress(submit.progress());
        } else if (memo instanceof Memo.Answer answer) {
            start('A', answer.arrival());
            target(answer.to());
            via(answer.via());
            pdu(answer.pdu());
        } else if (memo instanceof Memo.Cancel cancel) {
            start('C', cancel.id());
        } else if (memo instanceof Memo.Welcome welcome) {
            start('W', welcome.warnings().size());
            for (String warning : welcome.warnings()) {
                out.writeUTF(warning);
            }
        } else if (memo instanceof Memo.Refused refused) {
            start('R', refused.mayPass() ? 1 : 0);
            out.writeUTF(refused.cause());
        } else if (memo instanceof Memo.Trying trying) {
            start('T', trying.id());
            progress(trying.progress());
        } else if (memo instanceof Memo.Finished finished) {
            start('F', finished.id());
            outcome(finished.outcome());
        } else if (memo instanceof Memo.Arrived arrived) {
            start('D', arrived.arrival());
            ints(arrived.datagram().source());
            target(arrived.datagram().to());
            via(arrived.datagram().via());
            bytes(arrived.datagram().payload());
        } else if (memo instanceof Memo.Heard heard) {
            start('E', heard.radio().id());
        } else if (memo instanceof Memo.Linked linked) {
            start('L', linked.up() ? 1 : 0);
        } else if (memo instanceof Memo.Notice notice) {
            start(notice.warning() ? '!' : 'N', 0);
            out.writeUTF(notice.message());
        } else {
            start(memo instanceof Memo.Move ? 'M' : 'P', 0);
        }
    }

    private void start(char tag, long number) throws IOException {
        out.writeByte(tag);
        out.writeLong(number);
    }

    private void hello(Memo.Hello hello) throws IOException {
        Needs needs = hello.needs();
        ints(hello.network().cai(), hello.network().groupCai(), needs.services().size());
        for (Port service : needs.services()) {
            out.writeUTF(service.name());
        }
        ints(needs.targets().size());
        for (Target target : needs.targets()) {
            target(target);
        }
        flags(needs.echoes(), needs.listens(), hello.watching());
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
        Policy policy = request.policy();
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

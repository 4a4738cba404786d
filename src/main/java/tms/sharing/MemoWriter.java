package tms.sharing;

import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import tms.link.Arrival;
import tms.link.Endpoint;
import tms.link.Link;
import tms.link.control.Routing;
import tms.protocol.Pdu;
import tms.protocol.Port;
import tms.station.Outcome;
import tms.station.Policy;
import tms.station.Progress;
import tms.station.Request;

/** Memos to bytes. {@link MemoReader} mirrors it. */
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
            start('H', hello.version());
            numbers(hello.ports());
            numbers(hello.listening());
        } else if (memo instanceof Memo.Submit submit) {
            start('S', submit.id());
            request(submit.request());
            progress(submit.progress());
        } else if (memo instanceof Memo.Answer answer) {
            start('A', answer.arrival());
            endpoint(answer.to());
            bytes(answer.payload());
        } else if (memo instanceof Memo.Welcome welcome) {
            start('W', welcome.refusals().size());
            for (Map.Entry<Integer, String> refusal : welcome.refusals().entrySet()) {
                out.writeInt(refusal.getKey());
                out.writeUTF(refusal.getValue());
            }
        } else if (memo instanceof Memo.Trying trying) {
            start('T', trying.id());
            progress(trying.progress());
        } else if (memo instanceof Memo.Finished finished) {
            start('F', finished.id());
            outcome(finished.outcome());
        } else if (memo instanceof Memo.Arrived arrived) {
            Arrival.Datagram datagram = arrived.datagram();
            start('D', arrived.arrival());
            ints(datagram.source(), datagram.sourcePort(), datagram.localPort());
            bytes(datagram.payload());
        } else if (memo instanceof Memo.Warning warning) {
            start('!', 0);
            out.writeUTF(warning.message());
        } else {
            start(memo instanceof Memo.Cancel ? 'C' : memo instanceof Memo.Move ? 'M' : 'P', 0);
        }
    }

    private void start(char tag, long number) throws IOException {
        out.writeByte(tag);
        out.writeLong(number);
    }

    private void request(Request request) throws IOException {
        endpoint(request.to());
        Pdu pdu = request.pdu();
        out.writeInt(pdu == null ? Link.ECHO : Port.of(pdu).number());
        bytes(pdu == null ? new byte[0] : pdu.encode());
        out.writeUTF(request.numbering().name());
        Policy policy = request.policy();
        out.writeLong(policy.timeout() == null ? -1 : policy.timeout().toNanos());
        ints(policy.retries(), policy.duty());
        out.writeBoolean(policy.stream());
    }

    private void endpoint(Endpoint to) throws IOException {
        Routing routing = to.routing();
        ints(routing.network().cai(), routing.network().groupCai(), routing.station());
        out.writeBoolean(routing.anyRoute());
        ints(to.address(), to.port(), to.localPort());
        out.writeUTF(to.service().name());
    }

    private void progress(Progress progress) throws IOException {
        ints(progress.attempts(), requireNonNullElse(progress.seq(), -1));
        out.writeLong(progress.started().toEpochMilli());
        out.writeLong(progress.deadline().toEpochMilli());
    }

    private void outcome(Outcome outcome) throws IOException {
        out.writeUTF(outcome.status().name());
        ints(requireNonNullElse(outcome.seq(), -1), outcome.attempts());
        out.writeLong(outcome.elapsed().toNanos());
        out.writeUTF(requireNonNullElse(outcome.error(), ""));
        out.writeBoolean(outcome.localFault());
    }

    private void numbers(List<Integer> numbers) throws IOException {
        out.writeInt(numbers.size());
        for (int number : numbers) {
            out.writeInt(number);
        }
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

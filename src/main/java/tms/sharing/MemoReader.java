package tms.sharing;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Endpoint;
import tms.link.control.Routing;
import tms.protocol.Fields;
import tms.protocol.MalformedException;
import tms.protocol.Network;
import tms.protocol.Port;
import tms.protocol.Service;
import tms.station.Outcome;
import tms.station.Policy;
import tms.station.Progress;
import tms.station.Request;

/** Bytes to memos. {@link MemoWriter} mirrors it. */
final class MemoReader {
    private final DataInputStream in;

    private MemoReader(byte[] bytes) {
        in = new DataInputStream(new ByteArrayInputStream(bytes));
    }

    static Memo decode(byte[] bytes) throws IOException {
        try {
            return new MemoReader(bytes).memo();
        } catch (MalformedException | IllegalArgumentException e) {
            throw new IOException("a bad memo", e);
        }
    }

    private Memo memo() throws IOException, MalformedException {
        int tag = in.readByte();
        long number = in.readLong();
        return switch (tag) {
            case 'H' ->
                number == Memo.VERSION
                        ? new Memo.Hello(Memo.VERSION, numbers(), numbers())
                        : new Memo.Hello((int) number, List.of(), List.of());
            case 'S' -> new Memo.Submit(number, request(), progress());
            case 'A' -> new Memo.Answer(number, endpoint(), bytes());
            case 'C' -> new Memo.Cancel();
            case 'M' -> new Memo.Move();
            case 'P' -> new Memo.Probe();
            case 'W' -> welcome(number);
            case 'T' -> new Memo.Trying(number, progress());
            case 'F' -> new Memo.Finished(number, outcome());
            case 'D' ->
                new Memo.Arrived(number, new Arrival.Datagram(in.readInt(), in.readInt(), in.readInt(), bytes()));
            case '!' -> new Memo.Warning(in.readUTF());
            default -> throw new IOException("an unknown memo");
        };
    }

    private Memo welcome(long count) throws IOException {
        Map<Integer, String> refusals = new HashMap<>();
        for (long i = 0; i < count; i++) {
            refusals.put(in.readInt(), in.readUTF());
        }
        return new Memo.Welcome(refusals);
    }

    private Request request() throws IOException, MalformedException {
        Endpoint to = endpoint();
        Port port = Port.of(in.readInt());
        byte[] payload = bytes();
        var numbering = Request.Numbering.valueOf(in.readUTF());
        long timeout = in.readLong();
        var policy = new Policy(
                timeout < 0 ? null : Duration.ofNanos(timeout), in.readInt(), in.readInt(), in.readBoolean());
        return new Request(to, port == null ? null : port.decode(payload, Fields.NONE), numbering, policy);
    }

    private Endpoint endpoint() throws IOException {
        var routing = new Routing(new Network(in.readInt(), in.readInt()), in.readInt(), in.readBoolean());
        return new Endpoint(routing, in.readInt(), in.readInt(), in.readInt(), Service.valueOf(in.readUTF()));
    }

    private Progress progress() throws IOException {
        return new Progress(
                in.readInt(), seq(), Instant.ofEpochMilli(in.readLong()), Instant.ofEpochMilli(in.readLong()));
    }

    private Outcome outcome() throws IOException {
        var status = Outcome.Status.valueOf(in.readUTF());
        Integer seq = seq();
        int attempts = in.readInt();
        Duration elapsed = Duration.ofNanos(in.readLong());
        String error = in.readUTF();
        return new Outcome(status, seq, attempts, elapsed, error.isEmpty() ? null : error, in.readBoolean());
    }

    private @Nullable Integer seq() throws IOException {
        int seq = in.readInt();
        return seq < 0 ? null : seq;
    }

    private List<Integer> numbers() throws IOException {
        List<Integer> numbers = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            numbers.add(in.readInt());
        }
        return numbers;
    }

    private byte[] bytes() throws IOException {
        return in.readNBytes(in.readInt());
    }
}

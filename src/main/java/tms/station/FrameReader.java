package tms.station;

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
import tms.link.Routing;
import tms.protocol.Fields;
import tms.protocol.MalformedException;
import tms.protocol.Network;
import tms.protocol.Port;
import tms.protocol.Service;

/** Bytes to frames. {@link FrameWriter} mirrors it. */
final class FrameReader {
    private final DataInputStream in;

    private FrameReader(byte[] bytes) {
        in = new DataInputStream(new ByteArrayInputStream(bytes));
    }

    static Frame decode(byte[] bytes) throws IOException {
        try {
            return new FrameReader(bytes).frame();
        } catch (MalformedException | IllegalArgumentException e) {
            throw new IOException("a bad frame", e);
        }
    }

    private Frame frame() throws IOException, MalformedException {
        int tag = in.readByte();
        long number = in.readLong();
        return switch (tag) {
            case 'H' ->
                number == Frame.VERSION
                        ? new Frame.Hello(Frame.VERSION, numbers(), numbers())
                        : new Frame.Hello((int) number, List.of(), List.of());
            case 'S' -> new Frame.Submit(number, request(), progress());
            case 'A' -> new Frame.Answer(number, endpoint(), bytes());
            case 'C' -> new Frame.Cancel();
            case 'M' -> new Frame.Move();
            case 'P' -> new Frame.Probe();
            case 'W' -> welcome(number);
            case 'T' -> new Frame.Trying(number, progress());
            case 'F' -> new Frame.Finished(number, outcome());
            case 'D' ->
                new Frame.Arrived(number, new Arrival.Datagram(in.readInt(), in.readInt(), in.readInt(), bytes()));
            case '!' -> new Frame.Warning(in.readUTF());
            default -> throw new IOException("an unknown frame");
        };
    }

    private Frame welcome(long count) throws IOException {
        Map<Integer, String> refusals = new HashMap<>();
        for (long i = 0; i < count; i++) {
            refusals.put(in.readInt(), in.readUTF());
        }
        return new Frame.Welcome(refusals);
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

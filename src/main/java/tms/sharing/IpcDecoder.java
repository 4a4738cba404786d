package tms.sharing;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.LinkRequirements;
import tms.link.Via;
import tms.protocol.Fields;
import tms.protocol.MalformedException;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.Port;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.station.Outcome;
import tms.station.Progress;
import tms.station.Request;
import tms.station.SendPolicy;

/** Bytes to memos. {@link IpcEncoder} mirrors it. The bytes may be another user's, so the values are checked. */
final class IpcDecoder {
    private final DataInputStream in;

    private IpcDecoder(byte[] bytes) {
        in = new DataInputStream(new ByteArrayInputStream(bytes));
    }

    static IpcMessage decode(byte[] bytes) throws IOException {
        try {
            return new IpcDecoder(bytes).message();
        } catch (MalformedException | IllegalArgumentException e) {
            throw new IOException("a bad memo", e);
        }
    }

    private IpcMessage message() throws IOException, MalformedException {
        int tag = in.readByte();
        long number = in.readLong();
        return switch (tag) {
            case 'H' -> number == IpcMessage.VERSION ? hello() : new IpcMessage.Foreign();
            case 'S' -> new IpcMessage.Submit(number, request(), progress());
            case 'A' -> new IpcMessage.Answer(number, present(target()), via(), present(pdu()));
            case 'C' -> new IpcMessage.Cancel(number);
            case 'M' -> new IpcMessage.Move();
            case 'P' -> new IpcMessage.Probe();
            case 'W' -> welcome(number);
            case 'R' -> new IpcMessage.Refused(in.readUTF(), number != 0);
            case 'T' -> new IpcMessage.Trying(number, progress());
            case 'F' -> new IpcMessage.Finished(number, outcome());
            case 'D' -> new IpcMessage.Arrived(number, new Arrival.Datagram(in.readInt(), target(), via(), bytes()));
            case 'E' -> new IpcMessage.Heard(Target.radio((int) number));
            case 'L' -> new IpcMessage.Linked(number != 0);
            case '!', 'N' -> new IpcMessage.Notice(in.readUTF(), tag == '!');
            default -> throw new IOException("an unknown memo");
        };
    }

    private IpcMessage hello() throws IOException {
        var network = new Network(in.readInt(), in.readInt());
        Set<Port> services = new LinkedHashSet<>();
        for (int left = in.readInt(); left > 0; left--) {
            services.add(Port.valueOf(in.readUTF()));
        }
        List<Target> targets = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            targets.add(present(target()));
        }
        var requirements = new LinkRequirements(services, in.readBoolean(), in.readBoolean(), targets);
        boolean watching = in.readBoolean();
        List<Integer> settings = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            settings.add(in.readInt());
        }
        return new IpcMessage.Hello(network, requirements, settings, watching);
    }

    private IpcMessage welcome(long count) throws IOException {
        List<String> warnings = new ArrayList<>();
        for (long i = 0; i < count; i++) {
            warnings.add(in.readUTF());
        }
        return new IpcMessage.Welcome(warnings);
    }

    private Request request() throws IOException, MalformedException {
        Target to = present(target());
        Pdu pdu = pdu();
        var service = Service.valueOf(in.readUTF());
        Via via = via();
        var numbering = Request.Numbering.valueOf(in.readUTF());
        long timeout = in.readLong();
        var policy = new SendPolicy(
                timeout < 0 ? null : Duration.ofNanos(timeout),
                in.readInt(),
                in.readInt(),
                in.readBoolean(),
                in.readBoolean());
        Request.Kept kept = in.readBoolean() ? new Request.Kept(in.readLong(), time(), in.readBoolean()) : null;
        return new Request(to, pdu, service, via, numbering, policy, kept);
    }

    private @Nullable Target target() throws IOException {
        String kind = in.readUTF();
        int id = in.readInt();
        return kind.isEmpty() ? null : new Target(Target.Kind.valueOf(kind), id);
    }

    private Via via() throws IOException {
        return new Via(in.readInt(), in.readInt() & 0xFFFF, in.readInt() & 0xFFFF);
    }

    private @Nullable Pdu pdu() throws IOException, MalformedException {
        Port port = Port.of(in.readInt());
        byte[] payload = bytes();
        return port == null ? null : port.decode(payload, Fields.NONE);
    }

    private Progress progress() throws IOException {
        return new Progress(in.readInt(), in.readInt(), seq(), in.readInt(), in.readInt(), time(), time());
    }

    private Outcome outcome() throws IOException {
        var status = Outcome.Status.valueOf(in.readUTF());
        Integer seq = seq();
        int attempts = in.readInt();
        int station = in.readInt();
        Duration elapsed = Duration.ofNanos(in.readLong());
        String error = in.readUTF();
        return new Outcome(status, seq, attempts, elapsed, station, error.isEmpty() ? null : error, in.readBoolean());
    }

    private @Nullable Integer seq() throws IOException {
        int seq = in.readInt();
        return seq < 0 ? null : seq;
    }

    private Instant time() throws IOException {
        return Instant.ofEpochMilli(in.readLong());
    }

    private byte[] bytes() throws IOException {
        return in.readNBytes(in.readInt());
    }

    private static <T> T present(@Nullable T value) throws IOException {
        if (value == null) {
            throw new IOException("a memo lacks a part");
        }
        return value;
    }
}

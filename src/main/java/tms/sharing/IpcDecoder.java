package tms.sharing;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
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
import tms.link.LinkState;
import tms.link.Via;
import tms.protocol.Fields;
import tms.protocol.MalformedException;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.Port;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.UnknownPdu;
import tms.station.Outcome;
import tms.station.Progress;
import tms.station.Request;
import tms.station.SendPolicy;

/** Bytes to messages. {@link IpcEncoder} mirrors it. The bytes may be another user's, so the values are checked. */
final class IpcDecoder {
    private final DataInputStream in;
    private final Instant now;

    private IpcDecoder(byte[] bytes, Instant now) {
        in = new DataInputStream(new ByteArrayInputStream(bytes));
        this.now = now;
    }

    static IpcMessage decode(byte[] bytes, Instant now) throws IOException {
        try {
            return new IpcDecoder(bytes, now).message();
        } catch (EOFException e) {
            throw new IOException("it is cut short", e);
        } catch (MalformedException | IllegalArgumentException | IndexOutOfBoundsException e) {
            throw new IOException("it has a bad value (" + e.getMessage() + ")", e);
        }
    }

    private IpcMessage message() throws IOException, MalformedException {
        int tag = in.readUnsignedByte();
        long number = in.readLong();
        return switch (tag) {
            case 'H' -> number == IpcMessage.VERSION ? hello() : new IpcMessage.ForeignHello();
            case 'S' -> new IpcMessage.Submit(number, request(), progress());
            case 'A' -> new IpcMessage.Confirm(number, datagram(), optionalPdu());
            case 'O' -> deliver(number);
            case 'G' -> IpcMessage.Signal.values()[(int) number];
            case 'W' -> welcome(number);
            case 'K' -> links(number);
            case 'R' -> new IpcMessage.Refused(in.readUTF(), number != 0);
            case 'T' -> new IpcMessage.Trying(number, progress());
            case 'F' -> new IpcMessage.Finished(number, outcome());
            case 'D' -> new IpcMessage.Arrived(number, datagram());
            case 'E' -> new IpcMessage.Settled(number);
            case 'X' -> new IpcMessage.OutboxFault(in.readUTF(), number != 0);
            case '!', 'N' -> new IpcMessage.Notice(in.readUTF(), tag == '!');
            case 'L' -> new IpcMessage.Trace(in.readUTF(), in.readUTF());
            default -> throw new IOException("its type, " + tag + ", is unknown");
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
            targets.add(target());
        }
        Set<LinkRequirements.Extra> extras = new LinkedHashSet<>();
        for (int left = in.readInt(); left > 0; left--) {
            extras.add(LinkRequirements.Extra.valueOf(in.readUTF()));
        }
        var role = LinkRequirements.Role.valueOf(in.readUTF());
        boolean verbose = in.readBoolean();
        List<Integer> settings = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            settings.add(in.readInt());
        }
        return new IpcMessage.Hello(network, new LinkRequirements(services, extras, role, targets), settings, verbose);
    }

    private IpcMessage deliver(long historyMillis) throws IOException {
        Duration history = null;
        if (historyMillis > 0) {
            history = Duration.ofMillis(historyMillis);
        }
        var work = DeliverySettings.Work.valueOf(in.readUTF());
        return new IpcMessage.Deliver(new DeliverySettings(work, policy(), history));
    }

    private IpcMessage welcome(long count) throws IOException {
        List<String> warnings = new ArrayList<>();
        for (long i = 0; i < count; i++) {
            warnings.add(in.readUTF());
        }
        return new IpcMessage.Welcome(warnings);
    }

    private IpcMessage links(long count) throws IOException {
        List<LinkState> states = new ArrayList<>();
        for (long i = 0; i < count; i++) {
            states.add(new LinkState(in.readUTF(), in.readUTF()));
        }
        return new IpcMessage.Links(states);
    }

    private Request request() throws IOException, MalformedException {
        Target to = target();
        Pdu pdu = optionalPdu();
        var service = Service.valueOf(in.readUTF());
        Via via = via();
        var numbering = Request.Numbering.valueOf(in.readUTF());
        return new Request(to, pdu, service, via, numbering, policy());
    }

    private SendPolicy policy() throws IOException {
        long nanos = in.readLong();
        Duration timeout = null;
        if (nanos >= 0) {
            timeout = Duration.ofNanos(nanos);
        }
        int retries = in.readInt();
        int duty = in.readInt();
        boolean stream = in.readBoolean();
        boolean anyLink = in.readBoolean();
        return new SendPolicy(timeout, retries, duty, stream, anyLink);
    }

    private Arrival.Datagram datagram() throws IOException {
        return new Arrival.Datagram(in.readInt(), optionalTarget(), via(), bytes());
    }

    private Target target() throws IOException {
        Target target = optionalTarget();
        if (target == null) {
            throw new IOException("it lacks a target");
        }
        return target;
    }

    private @Nullable Target optionalTarget() throws IOException {
        if (!in.readBoolean()) {
            return null;
        }
        return new Target(Target.Kind.valueOf(in.readUTF()), in.readInt());
    }

    private Via via() throws IOException {
        return new Via(in.readInt(), in.readInt() & 0xFFFF, in.readInt() & 0xFFFF, in.readBoolean());
    }

    private @Nullable Pdu optionalPdu() throws IOException, MalformedException {
        if (!in.readBoolean()) {
            return null;
        }
        String service = in.readUTF();
        if (service.isEmpty()) {
            return new UnknownPdu(bytes());
        }
        return Port.valueOf(service).decode(bytes(), Fields.NONE);
    }

    private Progress progress() throws IOException {
        return new Progress(in.readInt(), in.readInt(), seq(), in.readInt(), in.readInt(), time(), time());
    }

    private Outcome outcome() throws IOException, MalformedException {
        var status = Outcome.Status.valueOf(in.readUTF());
        Integer seq = seq();
        int attempts = in.readInt();
        int station = in.readInt();
        Duration elapsed = Duration.ofNanos(in.readLong());
        String error = in.readUTF();
        boolean localFault = in.readBoolean();
        return new Outcome(
                status, seq, attempts, elapsed, station, error.isEmpty() ? null : error, localFault, optionalPdu());
    }

    private @Nullable Integer seq() throws IOException {
        int seq = in.readInt();
        return seq < 0 ? null : seq;
    }

    private Instant time() throws IOException {
        return Instant.ofEpochMilli(now.toEpochMilli() + in.readLong());
    }

    private byte[] bytes() throws IOException {
        return in.readNBytes(in.readInt());
    }
}

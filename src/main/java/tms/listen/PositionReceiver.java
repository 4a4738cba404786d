package tms.listen;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import tms.link.Arrival;
import tms.position.Lrrp;
import tms.position.Position;
import tms.protocol.Fields;
import tms.protocol.MalformedException;
import tms.protocol.Target;
import tms.sharing.DatagramReceiver;
import tms.station.cache.PositionStore;
import tms.system.Worker;

/** Takes the reports on LRRP's port, and leaves all else to the listener. A report is never acknowledged. */
final class PositionReceiver implements DatagramReceiver {
    /** While the output is blocked, reports past this many are dropped. */
    private static final int MAX_UNPRINTED = 20_000;

    private final ListenerContext context;
    private final DatagramReceiver others;
    private final ServiceLog log;
    private final Worker output;
    private final PositionStore store;
    private int unprinted;

    /** The worker is the one that may wait for standard output. */
    PositionReceiver(
            ListenerContext context, DatagramReceiver others, ServiceLog log, Worker output, PositionStore store) {
        this.context = context;
        this.others = others;
        this.log = log;
        this.output = output;
        this.store = store;
    }

    @Override
    public void arrived(Arrival.Datagram datagram, long arrivalId, Confirmation confirmation) {
        if (!datagram.isLrrp()) {
            others.arrived(datagram, arrivalId, confirmation);
            return;
        }
        Target from = context.network().target(datagram.source());
        if (!context.rules().accepts(from) || unprinted >= MAX_UNPRINTED) {
            return;
        }
        try {
            Position position = Lrrp.decode(datagram.payload(), Fields.NONE).position();
            if (position != null) {
                take(new ReceivedPosition(from, datagram, position));
            }
        } catch (MalformedException e) {
            context.notices().warn("a malformed position from " + from + ": " + e.getMessage());
        }
    }

    /** It is stored first, so that whoever has read the event finds it with {@code tms heard}. */
    private void take(ReceivedPosition report) {
        unprinted++;
        Instant time = Instant.now();
        Worker.Task<Boolean> task = () -> {
            store(report);
            log.located(report, time);
            return true;
        };
        output.submit(task, done -> unprinted--, fault -> {
            throw new UncheckedIOException(fault);
        });
    }

    private void store(ReceivedPosition report) {
        try {
            store.put(report.from(), report.position());
        } catch (IOException e) {
            context.notices().warn(String.valueOf(e.getMessage()));
        }
    }

    boolean isWriting() {
        return unprinted > 0;
    }
}

package tms.sharing;

import java.util.List;
import tms.link.Arrival;
import tms.station.Job;
import tms.station.Outcome;
import tms.station.Progress;

/** One command, as the port's owner sees it. */
final class Peer implements Job.Client {
    /** A listener that is this far behind misses datagrams, and so does not acknowledge them. */
    private static final int MOST_BEHIND = 4 << 20;

    final MemoPipe pipe;
    List<Integer> ports = List.of();
    List<Integer> listening = List.of();

    /** Whether, after a handover, the next owner has welcomed it. */
    boolean moved;

    Peer(MemoPipe pipe) {
        this.pipe = pipe;
    }

    boolean takes(Arrival.Datagram datagram) {
        return listening.contains(datagram.localPort()) && pipe.backlog() < MOST_BEHIND;
    }

    @Override
    public void trying(long id, Progress progress) {
        pipe.send(new Memo.Trying(id, progress));
        pipe.flush();
    }

    @Override
    public void finished(long id, Outcome outcome) {
        pipe.send(new Memo.Finished(id, outcome));
    }
}

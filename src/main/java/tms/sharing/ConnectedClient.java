package tms.sharing;

import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.LinkSet;
import tms.protocol.Target;
import tms.station.ClientState;
import tms.station.Outcome;
import tms.station.Progress;
import tms.station.SchedulerClient;

/** One command, as the port's owner sees it. */
final class ConnectedClient implements SchedulerClient {
    /** A listener that is this far behind misses datagrams, and so does not acknowledge them. */
    private static final int MOST_BEHIND = 4 << 20;

    final IpcChannel pipe;

    /** What it has been given, once it has said hello. */
    @Nullable
    LinkSet links;

    @Nullable
    ClientState clientState;

    boolean watching;

    /** Whether, after a handover, the next owner has welcomed it. */
    boolean moved;

    ConnectedClient(IpcChannel pipe) {
        this.pipe = pipe;
    }

    boolean takes(Arrival.Datagram datagram) {
        return links != null && links.hears(datagram) && keepsUp();
    }

    private boolean keepsUp() {
        return pipe.backlog() < MOST_BEHIND;
    }

    @Override
    public void trying(long id, Progress progress) {
        pipe.send(new IpcMessage.Trying(id, progress));
        pipe.flush();
    }

    @Override
    public void finished(long id, Outcome outcome) {
        pipe.send(new IpcMessage.Finished(id, outcome));
    }

    @Override
    public void heard(Target radio) {
        if (watching && keepsUp()) {
            pipe.send(new IpcMessage.Heard(radio));
        }
    }

    @Override
    public void linked(boolean up) {
        pipe.send(new IpcMessage.Linked(up));
    }

    @Override
    public void warn(String message) {
        if (keepsUp()) {
            pipe.send(new IpcMessage.Notice(message, true));
        }
    }

    @Override
    public void note(String message) {
        pipe.send(new IpcMessage.Notice(message, false));
    }
}

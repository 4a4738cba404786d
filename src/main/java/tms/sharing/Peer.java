package tms.sharing;

import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.Links;
import tms.protocol.Target;
import tms.station.Account;
import tms.station.Client;
import tms.station.Outcome;
import tms.station.Progress;

/** One command, as the port's owner sees it. */
final class Peer implements Client {
    /** A listener that is this far behind misses datagrams, and so does not acknowledge them. */
    private static final int MOST_BEHIND = 4 << 20;

    final MemoPipe pipe;

    /** What it has been given, once it has said hello. */
    @Nullable
    Links links;

    @Nullable
    Account account;

    boolean watching;

    /** Whether, after a handover, the next owner has welcomed it. */
    boolean moved;

    Peer(MemoPipe pipe) {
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
        pipe.send(new Memo.Trying(id, progress));
        pipe.flush();
    }

    @Override
    public void finished(long id, Outcome outcome) {
        pipe.send(new Memo.Finished(id, outcome));
    }

    @Override
    public void heard(Target radio) {
        if (watching && keepsUp()) {
            pipe.send(new Memo.Heard(radio));
        }
    }

    @Override
    public void linked(boolean up) {
        pipe.send(new Memo.Linked(up));
    }

    @Override
    public void warn(String message) {
        if (keepsUp()) {
            pipe.send(new Memo.Notice(message, true));
        }
    }

    @Override
    public void note(String message) {
        pipe.send(new Memo.Notice(message, false));
    }
}

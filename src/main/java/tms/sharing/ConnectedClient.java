package tms.sharing;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.LinkRequirements;
import tms.link.LinkSet;
import tms.protocol.Target;
import tms.station.ClientState;
import tms.station.Outcome;
import tms.station.Progress;
import tms.station.Scheduler;
import tms.station.SchedulerClient;
import tms.system.Log;

/** One command, as the port's owner sees it. */
final class ConnectedClient implements SchedulerClient {
    /** A listener that is this far behind misses datagrams, and so does not acknowledge them. */
    private static final int MAX_BACKLOG = 4 << 20;

    /** What a command has been given in answer to its hello. */
    record Attachment(LinkSet links, ClientState state) {}

    private final IpcChannel channel;
    private @Nullable Attachment attachment;
    private boolean tracing;
    private boolean wantsAcknowledgements;
    private boolean moved;
    private boolean wantsLinkStates;

    ConnectedClient(IpcChannel channel) {
        this.channel = channel;
    }

    IpcChannel channel() {
        return channel;
    }

    @Nullable
    Attachment attachment() {
        return attachment;
    }

    /** Tracing is for a command that has {@code -v} and runs in another process. */
    void attach(Scheduler scheduler, LinkSet links, LinkRequirements requirements, boolean wantsTrace) {
        wantsAcknowledgements = requirements.has(LinkRequirements.Extra.ACKNOWLEDGEMENTS);
        tracing = wantsTrace;
        attachment = new Attachment(links, scheduler.open(this, links, requirements.targets()));
    }

    void detach(Scheduler scheduler) throws IOException {
        if (attachment != null) {
            scheduler.close(attachment.state);
            attachment.links.close();
            attachment = null;
        }
    }

    /** Whether, after a handover, the next owner has welcomed it. */
    boolean hasMoved() {
        return moved;
    }

    void markMoved() {
        moved = true;
    }

    boolean takes(Arrival.Datagram datagram) {
        return attachment != null && attachment.links.hears(datagram) && keepsUp();
    }

    boolean wantsAcknowledgements() {
        return wantsAcknowledgements;
    }

    private boolean keepsUp() {
        return channel.backlog() < MAX_BACKLOG;
    }

    /** Sends what the command can do without, if it is far behind. */
    void offer(IpcMessage message) {
        if (keepsUp()) {
            channel.send(message);
        }
    }

    @Override
    public void trying(long id, Progress progress) {
        channel.send(new IpcMessage.Trying(id, progress));
        channel.flush();
    }

    @Override
    public void finished(long id, Outcome outcome) {
        channel.send(new IpcMessage.Finished(id, outcome));
    }

    @Override
    public void refusedLate(long id, Target to, String cause) {
        warn("a text to " + to + " that was reported as sent has been refused after all: " + cause);
    }

    @Override
    public void linksChanged(boolean anyUp) {
        channel.send(anyUp ? IpcMessage.Signal.LINK_UP : IpcMessage.Signal.LINK_DOWN);
        if (wantsLinkStates) {
            reportLinks();
        }
    }

    /** Tells the command how each link stands, now and after each change. */
    void reportLinks() {
        wantsLinkStates = true;
        if (attachment != null) {
            channel.send(new IpcMessage.Links(attachment.state.linkStates(), attachment.links.stations()));
        }
    }

    @Override
    public void linkNotice(String message, boolean isFault) {
        offer(new IpcMessage.Notice(message, isFault));
    }

    @Override
    public void warn(String message) {
        offer(new IpcMessage.Notice(message, true));
    }

    @Override
    public void trace(Log log, @Nullable Object... parts) {
        if (tracing) {
            offer(new IpcMessage.Trace(log.name(), Log.join(parts)));
        }
    }
}

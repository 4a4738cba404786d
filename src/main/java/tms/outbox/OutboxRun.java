package tms.outbox;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.link.LinkRequirements;
import tms.protocol.Port;
import tms.sharing.DeliverySettings;
import tms.sharing.OutboxObserver;
import tms.sharing.Presence;
import tms.sharing.Session;
import tms.sharing.SharedLink;
import tms.sharing.UserInterface;
import tms.store.Store;
import tms.strings.Wording;
import tms.system.MachineClock;

/** Delivers the outbox without listening, until nothing waits. */
public final class OutboxRun implements OutboxObserver {
    private final SharedLink link;
    private final DeliverySettings settings;
    private final UserInterface ui;
    private final Consumer<QueuedText> sink;
    private final Store store;
    private final Outbox outbox;
    private boolean ended;
    private boolean failed;

    private @Nullable IOException fault;

    /** The sink is told each text that gets its outcome. */
    public OutboxRun(SharedLink link, DeliverySettings settings, UserInterface ui, Consumer<QueuedText> sink) {
        this.link = link;
        this.settings = settings;
        this.ui = ui;
        this.sink = sink;
        store = new Store(requireNonNull(link.folder()), link.config());
        outbox = new Outbox(store);
    }

    /** Ends at the limit if there is one. Returns whether nothing is left waiting, and nothing has failed. */
    public boolean run(@Nullable Duration limit) throws IOException {
        try (store) {
            if (outbox.hasUnfinished()) {
                MachineClock clock = MachineClock.system();
                MachineClock.Reading start = clock.read();
                deliver(limit);
                failed |= outbox.hasFailedWithin(clock.read().since(start));
            }
            boolean complete = reportBacklogs();
            return complete && !failed;
        }
    }

    private void deliver(@Nullable Duration limit) throws IOException {
        try (var session = new Session(
                link, new LinkRequirements(Set.of(Port.TMS), Set.of(), LinkRequirements.Role.SENDER, List.of()), ui)) {
            ui.onStop(() -> session.loop().execute(() -> ended = true));
            session.deliverOutbox(settings, this, () -> Presence.Service.DEFAULT);
            session.start(null);
            showStatus();
            session.runUntil(() -> ended || fault != null, limit);
            session.stopDelivering();
            ui.status("");
        }
        if (fault != null) {
            throw fault;
        }
    }

    private void showStatus() {
        ui.status("delivering; 'tms outbox' shows what waits, and until when");
    }

    /** Returns whether nothing waits for this network. */
    private boolean reportBacklogs() throws IOException {
        boolean complete = true;
        for (Backlog backlog : outbox.backlogs()) {
            String line =
                    Wording.count(backlog.count(), "text") + (backlog.count() == 1 ? " still waits" : " still wait");
            boolean own = backlog.scope().isInNetworkOf(link.config());
            if (!own || !backlog.scope().stations().isEmpty()) {
                line += " for " + backlog.scope();
            }
            int heardPort = link.config().onlyAnswerPort();
            if (own && heardPort != 0 && backlog.answerPort() != 0 && backlog.answerPort() != heardPort) {
                line += ", since --local-port is not " + backlog.answerPort() + ", to which radios answer";
            }
            if (backlog.scope().isForQuestion()) {
                line += ", since a question needs 'tms listen'";
            }
            ui.note(line + ".");
            complete &= !own;
        }
        return complete;
    }

    @Override
    public void settled(long textId) {
        try {
            QueuedText text = outbox.find(textId);
            if (text != null && !text.waits()) {
                failed |= !text.status().succeeded();
                sink.accept(text);
                showStatus();
            }
        } catch (IOException e) {
            fault = e;
        }
    }

    @Override
    public void idle() {
        ended = true;
    }

    @Override
    public void fault(String message, boolean passing) {
        if (passing) {
            ui.warn("the outbox is held up: " + message);
        } else {
            fault = new IOException(message);
        }
    }
}

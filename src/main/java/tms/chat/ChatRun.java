package tms.chat;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tms.alarm.Question;
import tms.alarm.QuestionStep;
import tms.alarm.StepFeed;
import tms.alarm.StoryResult;
import tms.history.HistoryRecorder;
import tms.link.Arrival;
import tms.link.LinkRequirements;
import tms.listen.DuplicateFilter;
import tms.listen.Inbox;
import tms.listen.IncomingText;
import tms.listen.Received;
import tms.listen.hook.TaskTable;
import tms.message.Contacts;
import tms.protocol.Network;
import tms.protocol.Port;
import tms.protocol.Target;
import tms.request.OutcomeResult;
import tms.request.OutgoingMessage;
import tms.sharing.DatagramReceiver;
import tms.sharing.DeliverySettings;
import tms.sharing.OutboxObserver;
import tms.sharing.Presence;
import tms.sharing.Session;
import tms.sharing.SharedLink;
import tms.sharing.UserInterface;
import tms.station.Request;
import tms.store.Store;
import tms.strings.Wording;
import tms.system.MachineClock;
import tms.system.SteadyClock;
import tms.system.Threads;
import tms.terminal.Palette;

/** A chat's time at the station: it sends what is typed, and shows outcomes, arriving texts and alarms. */
final class ChatRun implements DatagramReceiver, OutboxObserver, Closeable {
    private static final Duration LAST_WRITE = Duration.ofSeconds(2);

    /** While the terminal is held, texts past this many are dropped, unacknowledged. */
    private static final int MAX_UNSHOWN = 1000;

    private static final Set<QuestionStep.Kind> SHOWN_STEPS = EnumSet.of(
            QuestionStep.Kind.RAISED,
            QuestionStep.Kind.CHANGED,
            QuestionStep.Kind.SILENCED,
            QuestionStep.Kind.ENDED,
            QuestionStep.Kind.RESOLVED);

    private final Network network;
    private final Store store;
    private final StepFeed steps;
    private final Screen screen;
    private final Supplier<Contacts> contacts;
    private final UserInterface ui;
    private final Session session;
    private final DuplicateFilter duplicates = new DuplicateFilter(new SteadyClock());

    /** Shows texts and alarms, and uses the store. An alarm's end so follows the text that caused it. */
    private final ExecutorService worker = Threads.worker("tms-inbox");

    private @Nullable Inbox inbox;
    private boolean hasLeft;
    private boolean stopped;

    ChatRun(SharedLink link, Store store, Screen screen, Supplier<Contacts> contacts, UserInterface ui)
            throws IOException {
        this.store = store;
        steps = new StepFeed(store, SHOWN_STEPS);
        this.screen = screen;
        this.contacts = contacts;
        this.ui = ui;
        network = link.config().network();
        session = new Session(
                link, new LinkRequirements(Set.of(Port.TMS), Set.of(), LinkRequirements.Role.LISTENER, List.of()), ui);
    }

    /** Returns when it has the ports. */
    void start(DeliverySettings delivery) throws IOException {
        var settings = new Inbox.Settings(
                store,
                new TaskTable(store.folder(), session.id()),
                delivery.history(),
                contacts,
                MachineClock.system());
        inbox = new Inbox(settings, session.loop(), worker, ui);
        Runnable stop = () -> session.loop().execute(() -> stopped = true);
        ui.onStop(stop);
        screen.onInterrupt(stop);
        session.deliverOutbox(delivery, this, () -> Presence.Service.DEFAULT);
        session.start(this);
    }

    /** Works while the typing goes on, on a thread of its own, and then until each text has its outcome. */
    void follow(Runnable typing) throws IOException {
        ExecutorService keyboard = Threads.worker("tms-keyboard");
        try {
            session.loop()
                    .offload(
                            keyboard,
                            () -> {
                                typing.run();
                                return true;
                            },
                            done -> hasLeft = true,
                            fault -> {});
            session.runUntil(() -> hasLeft || stopped, null);
            if (hasLeft && session.pending() > 0) {
                ui.note("Waiting for " + Wording.count(session.pending(), "text") + ". Ctrl-C gives up.");
            }
            session.runUntil(() -> stopped || session.pending() == 0, null);
            stopped = true;
            session.runUntil(requireNonNull(inbox)::isIdle, LAST_WRITE);
            session.stopDelivering();
        } finally {
            // A line that is being read must end before the terminal gets its settings back.
            keyboard.shutdownNow();
            Threads.finish(keyboard, LAST_WRITE);
            session.abandon(null);
        }
    }

    /** Any thread may call it. */
    void send(List<OutgoingMessage> messages, @Nullable HistoryRecorder history) {
        session.loop().execute(() -> {
            for (OutgoingMessage message : messages) {
                Request request = message.request();
                session.submit(request, outcome -> {
                    var result =
                            new OutcomeResult(message.target(), contacts.get().name(request.to()), request, outcome, 0);
                    screen.print(stamped(Instant.now(), "to " + result.plain(Palette.NONE)));
                    if (history != null) {
                        history.add(request, outcome, contacts.get());
                    }
                });
            }
        });
    }

    /** A text is acknowledged once it is on the screen, and in the store if it belongs there. */
    @Override
    public void arrived(Arrival.Datagram datagram, long arrivalId, Confirmation confirmation) {
        Inbox taking = requireNonNull(inbox);
        Received text = Received.textOrNull(network.target(datagram.source()), datagram);
        if (text == null || stopped || taking.pending() >= MAX_UNSHOWN) {
            return;
        }
        IncomingText known = duplicates.lookUp(datagram, text.pdu());
        boolean isNew = known.begin();
        var entry = new Inbox.Entry(text, arrivalId, taking.now(), known.messageId(), true, List.of());
        taking.take(
                entry,
                () -> {
                    if (isNew) {
                        show(text, entry.heard().calendar());
                    }
                },
                result -> {
                    if (!text.isForGroup()) {
                        confirmation.send(text.acknowledgement());
                    }
                });
    }

    private void show(Received text, Instant time) {
        String group = text.isForGroup()
                ? " in " + party(requireNonNull(text.datagram().to()))
                : "";
        screen.announce(stamped(time, "from " + party(text.from()) + group + "  " + OutcomeResult.content(text.pdu())));
    }

    private String party(Target target) {
        return Wording.party(target, contacts.get().name(target));
    }

    private static String stamped(Instant time, String line) {
        return LocalTime.ofInstant(time, ZoneId.systemDefault()).truncatedTo(ChronoUnit.MINUTES) + "  " + line;
    }

    @Override
    public void questionsChanged() {
        session.loop()
                .offload(
                        worker,
                        () -> steps.readNew(this::show),
                        done -> {},
                        failure -> fault(String.valueOf(failure.getMessage()), true));
    }

    private void show(Question question, QuestionStep step) {
        String words = StoryResult.describe(question, step, contacts.get());
        screen.announce(stamped(step.time(), "alarm #" + question.number() + "  " + words));
    }

    @Override
    public void fault(String message, boolean passing) {
        ui.warn("the alarms are held up: " + message);
    }

    @Override
    public void close() throws IOException {
        Threads.finish(worker, LAST_WRITE);
        session.close();
    }
}

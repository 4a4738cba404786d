package tms.ask;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;
import tms.alarm.AlarmOrder;
import tms.alarm.Intake;
import tms.alarm.Question;
import tms.alarm.QuestionStep;
import tms.alarm.Questions;
import tms.alarm.RollCall;
import tms.link.Arrival;
import tms.link.LinkRequirements;
import tms.listen.DuplicateFilter;
import tms.listen.Inbox;
import tms.listen.IncomingText;
import tms.listen.Received;
import tms.listen.hook.TaskTable;
import tms.message.Contacts;
import tms.protocol.Port;
import tms.protocol.Target;
import tms.sharing.DatagramReceiver;
import tms.sharing.DeliverySettings;
import tms.sharing.OutboxObserver;
import tms.sharing.Presence;
import tms.sharing.Session;
import tms.sharing.SharedLink;
import tms.sharing.UserInterface;
import tms.station.SendPolicy;
import tms.store.Store;
import tms.system.MachineClock;
import tms.system.SteadyClock;
import tms.system.Threads;

/**
 * One run of {@code ask}: it stores a question, listens, and tells of each step until the question ends. The question
 * lives in the outbox, so a listener may do any part of the work, and carries on if this command dies.
 */
public final class AskRun implements OutboxObserver, DatagramReceiver {
    /** The most that is waited for the answer to be stored and acknowledged. */
    private static final Duration LAST_WRITE = Duration.ofSeconds(2);

    private static final int LAST_WORDS_LOOKS = 120;

    /** Is told how the question is getting on. */
    public interface Progress {
        void step(Question question, QuestionStep step);

        /** A target has sent a text that is no answer. */
        void otherText(Received text);

        /** Where each member of a roll call stands, after the steps so far. */
        default void tally(List<RollCall.Member> members) {}

        void finish(Question question);
    }

    private final SharedLink link;
    private final UserInterface ui;
    private final Progress progress;
    private final Questions questions;
    private final Intake intake;
    private final DuplicateFilter duplicates = new DuplicateFilter(new SteadyClock());
    private final Store store;
    private @Nullable Inbox inbox;
    private List<Target> targets = List.of();
    private long lastStep;
    private boolean isRollCall;
    private boolean changed;
    private boolean stopped;
    private boolean interrupted;

    public AskRun(SharedLink link, UserInterface ui, Progress progress) {
        this.link = link;
        this.ui = ui;
        this.progress = progress;
        store = new Store(requireNonNull(link.folder()), link.config());
        questions = new Questions(store);
        intake = new Intake(store);
    }

    /** Returns the question as it stands at the end. It is still open if a signal other than Ctrl-C ended the run. */
    public Question run(AlarmOrder order, @Nullable Duration history, SendPolicy policy, Contacts contacts)
            throws IOException {
        var requirements = new LinkRequirements(Set.of(Port.TMS), Set.of(), LinkRequirements.Role.LISTENER, List.of());
        ExecutorService inboxThread = Threads.worker("tms-inbox");
        try (store;
                var session = new Session(link, requirements, ui)) {
            var settings = new Inbox.Settings(
                    store, new TaskTable(store.folder(), session.id()), history, () -> contacts, MachineClock.system());
            inbox = new Inbox(settings, session.loop(), inboxThread, ui);
            ui.onStop(() -> session.loop().execute(() -> stopped = true));
            ui.onInterrupt(() -> session.loop().execute(() -> interrupted = true));
            try {
                session.deliverOutbox(
                        new DeliverySettings(DeliverySettings.Work.QUESTIONS, policy, history),
                        this,
                        () -> Presence.Service.DEFAULT);
                session.start(this);
                Question result =
                        follow(session, requireNonNull(intake.accept(order).question()));
                awaitLastWords(session, result);
                stopped = true;
                session.runUntil(inbox::isIdle, LAST_WRITE);
                session.stopDelivering();
                progress.finish(result);
                return result;
            } finally {
                Threads.finish(inboxThread, LAST_WRITE);
            }
        }
    }

    private Question follow(Session session, Question asked) throws IOException {
        targets = asked.targets();
        isRollCall = asked.isRollCall();

        Question question = report(asked.id());
        while (question.isOpen() && !stopped) {
            session.runUntil(() -> changed || stopped || interrupted, null);
            changed = false;
            if (interrupted) {
                intake.cancelQuestion(asked.id());
            }
            question = report(asked.id());
        }
        return question;
    }

    /** Stays a little longer if the question still has something to say, such as who took it. A listener may send that too. */
    private void awaitLastWords(Session session, Question ended) throws IOException {
        for (int looks = 0; looks < LAST_WORDS_LOOKS && !ended.isOpen() && !stopped && !interrupted; looks++) {
            if (questions.textsOf(ended.id()).stream().noneMatch(text -> text.waits() && text.tries() == 0)) {
                return;
            }
            session.runUntil(() -> stopped || interrupted, Duration.ofMillis(250));
        }
    }

    /** The question is read before its steps, so that none is missing once it has ended. */
    private Question report(long id) throws IOException {
        Question question =
                questions.find(id).orElseThrow(() -> new IOException("the question is no longer in " + link.folder()));
        for (QuestionStep step : questions.stepsOf(id, lastStep)) {
            progress.step(question, step);
            lastStep = step.id();
        }
        if (question.isRollCall()) {
            progress.tally(questions.membersOf(question));
        }
        return question;
    }

    /** Only an answer is acknowledged, so that a radio's other texts are not lost to a listener that starts later. */
    @Override
    public void arrived(Arrival.Datagram datagram, long arrivalId, Confirmation confirmation) {
        Received text = Received.textOrNull(link.config().network().target(datagram.source()), datagram);
        if (text == null || stopped) {
            return;
        }
        IncomingText known = duplicates.lookUp(datagram, text.pdu());
        boolean isNew = known.begin();
        boolean fromTarget = isTarget(text.from());
        var entry =
                new Inbox.Entry(text, arrivalId, requireNonNull(inbox).now(), known.messageId(), fromTarget, List.of());
        inbox.take(entry, () -> {}, result -> {
            if (result.isAnswer() && !text.isForGroup()) {
                confirmation.send(text.acknowledgement());
            } else if (!result.isAnswer() && (fromTarget || isRollCall) && isNew) {
                progress.otherText(text);
            }
        });
    }

    /** Any radio may be in a talkgroup. */
    private boolean isTarget(Target sender) {
        return targets.stream().anyMatch(target -> target.isGroup() || target.id() == sender.id());
    }

    @Override
    public void questionsChanged() {
        changed = true;
    }

    @Override
    public void fault(String message, boolean passing) {
        ui.warn("the question is held up: " + message);
    }
}

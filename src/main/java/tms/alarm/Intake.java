package tms.alarm;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.message.Contacts;
import tms.outbox.Housekeeping;
import tms.outbox.QueueOptions;
import tms.request.OutgoingMessage;
import tms.sharing.OutboxSignal;
import tms.sharing.Presence;
import tms.sharing.PresenceFile;
import tms.store.Store;

/**
 * The one way into the outbox, for the command line, HTTP and mail alike. Each call stores all of a request or nothing, and
 * wakes the sender. When it returns, the request is on the disk. One thread uses it at a time.
 */
public final class Intake {
    private static final Duration TIDY_INTERVAL = Duration.ofHours(1);

    private final Store store;

    private final int foldAfter;
    private @Nullable Instant tidied;

    /** It folds texts as the running listener does. */
    public Intake(Store store) {
        this(store, foldAfterOfService(store));
    }

    /** With 0, nothing is folded. */
    public Intake(Store store, int foldAfter) {
        this.store = store;

        this.foldAfter = foldAfter;
    }

    private static int foldAfterOfService(Store store) {
        int foldAfter = 0;
        for (Presence service : PresenceFile.listeners(store.folder())) {
            if (service.reach().isOf(store.config())) {
                foldAfter = Math.max(foldAfter, service.service().foldAfter());
            }
        }
        return foldAfter;
    }

    /** Stores texts that are composed already, such as those of a list. A cool-down of zero is none. */
    public Receipt queue(List<OutgoingMessage> messages, QueueOptions options, Duration coolDown) throws IOException {
        return commit(tx -> new AlarmStates(tx, foldAfter).queue(messages, options, coolDown));
    }

    public Receipt accept(AlarmOrder order) throws IOException {
        return acceptAll(List.of(order)).get(0);
    }

    /** Several alarms share the wait for the disk. */
    List<Receipt> acceptAll(List<AlarmOrder> orders) throws IOException {
        return commit(tx -> {
            List<Receipt> receipts = new ArrayList<>();
            var states = new AlarmStates(tx, foldAfter);
            for (AlarmOrder order : orders) {
                receipts.add(states.accept(order));
            }
            return receipts;
        });
    }

    /** Ends a question if it is open, and returns it as it stands then. */
    public Question cancelQuestion(long id) throws IOException {
        return commit(tx -> new QuestionTable(tx).cancel(id));
    }

    /**
     * What the desk's answer has done.
     *
     * @param counts false if somebody had the alarm already, or it was over
     */
    public record DeskAnswer(Question question, boolean counts) {}

    /** Takes an alarm as a radio's answer would. In a roll call, it counts the person who is named. */
    public DeskAnswer answer(long number, String by, String words, Contacts contacts) throws IOException {
        long id = new Questions(store).named(number).id();
        return commit(tx -> {
            boolean counts = new Answers(tx).takeAtDesk(Question.find(tx, id).orElseThrow(), by, words, contacts);
            return new DeskAnswer(Question.find(tx, id).orElseThrow(), counts);
        });
    }

    /** Begins or prolongs a silence, and returns the words of the alarms that it has caught. */
    public List<String> silence(String words, Duration length) throws IOException {
        return commit(tx -> Silences.add(tx, words, length));
    }

    /** Returns whether there was such a silence. */
    public boolean endSilence(String words) throws IOException {
        return store.exists() && commit(tx -> Silences.end(tx, words));
    }

    private <T> T commit(Store.Work<T> work) throws IOException {
        T result = store.write(Store.Durability.POWER_CUT, tx -> {
            if (tidied == null || Duration.between(tidied, tx.now()).abs().compareTo(TIDY_INTERVAL) >= 0) {
                Housekeeping.run(tx, new AlarmFollowup(tx));
                tidied = tx.now();
            }
            return work.run(tx);
        });
        OutboxSignal.send(store.folder());
        return result;
    }
}

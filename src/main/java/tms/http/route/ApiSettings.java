package tms.http.route;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import tms.feature.alarm.Intake;
import tms.feature.outbox.Outbox;
import tms.feature.question.QuestionStore;
import tms.feature.send.Fleet;
import tms.feature.send.RequestFactory;
import tms.link.LinkConfig;
import tms.link.Via;
import tms.message.Composer;
import tms.message.Contacts;
import tms.message.Draft;
import tms.message.LiveContacts;
import tms.station.SendPolicy;
import tms.strings.Notices;
import tms.system.MachineClock;
import tms.system.StateFolder;

/**
 * What the routes take from their listener.
 *
 * @param history how long texts are kept in the history, if they are
 */
public record ApiSettings(
        StateFolder folder,
        LinkConfig config,
        LiveContacts liveContacts,
        @Nullable Duration history,
        Composing composing,
        Notices notices) {

    /**
     * How long a request waits for a locked outbox. A client that is told to try again is better off than one that
     * hangs.
     */
    static final Duration LOCK_WAIT = Duration.ofSeconds(5);

    /** How an alarm becomes requests for the radios. The draft has all but the text. */
    public record Composing(Composer composer, Draft draft, Via via, SendPolicy policy) {}

    Intake openIntake() {
        return new Intake(folder, config, MachineClock.system(), LOCK_WAIT);
    }

    Outbox openOutbox() {
        return new Outbox(folder, MachineClock.system(), LOCK_WAIT);
    }

    QuestionStore openQuestions() {
        return new QuestionStore(folder, MachineClock.system(), LOCK_WAIT);
    }

    Contacts contacts() {
        return liveContacts.get();
    }

    RequestFactory requests(Contacts contacts) {
        return new RequestFactory(
                config, composing.via, composing.policy, new Fleet(contacts, config.network(), folder));
    }
}

package tms.http.route;

import java.time.Duration;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tms.alarm.QuestionDefaults;
import tms.link.LinkConfig;
import tms.link.Via;
import tms.message.Composer;
import tms.message.Contacts;
import tms.message.Draft;
import tms.sharing.Presence;
import tms.station.SendPolicy;
import tms.store.Store;
import tms.strings.Notices;
import tms.system.MachineClock;
import tms.system.StateFolder;

/**
 * What the routes take from their listener.
 *
 * @param history how long texts are kept in the history, if they are
 * @param service how the listener stands just now
 */
public record ApiSettings(
        StateFolder folder,
        LinkConfig config,
        Supplier<Contacts> contacts,
        @Nullable Duration history,
        Composing composing,
        Supplier<Presence> service,
        Notices notices) {
    /** How long a request waits for a locked outbox. A client that is told to try again is better off than one that hangs. */
    static final Duration LOCK_WAIT = Duration.ofSeconds(5);

    /**
     * How an alarm becomes requests for the radios, unless its query says otherwise.
     *
     * @param draft has all but the text
     * @param coolDown zero for none
     */
    public record Composing(
            Composer.Limits limits,
            Draft draft,
            Via via,
            SendPolicy policy,
            QuestionDefaults questions,
            Duration coolDown,
            Map<String, String> templates) {}

    Store newStore() {
        return new Store(folder, config, MachineClock.system(), LOCK_WAIT);
    }
}

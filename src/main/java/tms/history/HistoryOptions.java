package tms.history;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import tms.option.Context;
import tms.option.Option;
import tms.option.Options;
import tms.option.StateOptions;
import tms.option.Times;
import tms.sharing.SharedLink;
import tms.store.Sqlite;
import tms.store.Store;
import tms.system.StateFolder;

/** The option that turns the history on. */
public final class HistoryOptions {
    /** The machine's service keeps a history unless it is told not to, and so do the commands that share its folder. */
    private static final Duration SERVICE_DEFAULT = Duration.ofDays(90);

    private static final Duration SIMULATION_DEFAULT = Duration.ofDays(1);

    private final Option<Duration> history;
    private final StateOptions state;

    public HistoryOptions(Options options, StateOptions state) {
        this.state = state;
        history = options.section("Output")
                .value(
                        "--history",
                        "DURATION",
                        Times.retention(SERVICE_DEFAULT),
                        null,
                        "Keep texts this long for 'tms history': 90d, off.");
    }

    /** How long texts are kept; null if they are not. */
    public @Nullable Duration retention(Context context) {
        Duration given = history.given();
        if (given != null) {
            return given.isZero() ? null : given;
        }
        if (state.isSimulated()) {
            return SIMULATION_DEFAULT;
        }
        boolean isService =
                state.named(context).path().equals(context.serviceFolder().path());
        return isService ? SERVICE_DEFAULT : null;
    }

    /** The age that the configuration sets; null if it sets none or "off". One that is typed may be a trial, and does not count. */
    public @Nullable Duration configuredAge() {
        Duration given = history.given();
        return given == null || given.isZero() || history.typed() ? null : given;
    }

    /** Returns null if the history is off. A simulated send is recorded only while a rehearsal has a store, or on request. */
    public @Nullable HistoryRecorder recorder(SharedLink link, Context context) {
        Duration retention = retention(context);
        StateFolder folder = state.named(context);
        if (retention == null || (state.isSimulated() && !history.typed() && !folder.has(Store.FILE))) {
            return null;
        }
        Sqlite.warmUp();
        return new HistoryRecorder(folder, link.config(), retention, context);
    }
}

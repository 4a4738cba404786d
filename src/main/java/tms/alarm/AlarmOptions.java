package tms.alarm;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import tms.message.Composer;
import tms.message.Draft;
import tms.option.Option;
import tms.option.Options;
import tms.option.Times;
import tms.option.Values;
import tms.outbox.QueueOptions;
import tms.request.RequestFactory;

/** The options that say how a text waits in the outbox, and what may be done to its words. */
public final class AlarmOptions {

    private final Option<Duration> expires;
    private final Option<String> key;
    private final Option<Boolean> resolved;
    private final Option<Duration> coolDown;
    private final Option<Boolean> stamp;
    private final Option<Integer> maxParts;

    /** With a default of 0 parts, nothing is cut. */
    public AlarmOptions(Options options, int defaultParts) {
        options.section("Delivery");
        expires = options.value(
                "--expires",
                "DURATION",
                Times.duration(),
                QueueOptions.DEFAULT_LIFE,
                "How long it may wait: 90s, 30m, 8h, 2d (24h).");
        key = options.value("--key", "NAME", Values.key(), null, "The alarm's name: a later text replaces it.");
        resolved = options.flag("--resolved", "The alarm with this --key is over.");
        coolDown = coolDown(options);

        options.section("Message");
        stamp = options.flag("--stamp", "Start it with the time at which it is queued.");
        maxParts = options.value(
                "--max-parts",
                "N",
                Values.number(1, Composer.Changes.MOST_PARTS),
                defaultParts,
                "Cut a longer text to this many parts (" + (defaultParts == 0 ? "never" : defaultParts) + ").");
    }

    public void refuseWithoutQueue() {
        Option.refuse("means nothing without --queue", expires, key, stamp, resolved, coolDown);
    }

    public AlarmSettings settings(Draft draft, Composer composer, RequestFactory requests, @Nullable Duration history) {
        return new AlarmSettings(draft, composer, requests, history)
                .life(expires.given())
                .coolDown(coolDown.get())
                .maxParts(maxParts.get())
                .stamped(stamp.get());
    }

    public @Nullable String key() {
        return key.given();
    }

    public static Option<Duration> coolDown(Options options) {
        return options.value(
                "--cool-down",
                "DURATION",
                Times.durationOrOff(),
                Duration.ZERO,
                "Do not send the same alarm again for this long.");
    }

    public boolean isResolved() {
        return resolved.get();
    }

    /** An alarm with the key and the state that these options give it. */
    public Alarm applyTo(Alarm alarm) {
        return alarm.with(key.given(), resolved.get());
    }
}

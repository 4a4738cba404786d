package tms.option;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import tms.link.LinkConfig;
import tms.link.Via;
import tms.link.homebrew.HomebrewConfig;
import tms.request.Fleet;
import tms.request.RequestFactory;
import tms.station.SendPolicy;

/** The options of the commands that wait for acknowledgements. */
public final class RetryOptions {
    public static final int DEFAULT_RETRIES = 2;

    public final Option<Boolean> dryRun;
    public final Option<Duration> timeout;
    private final Option<Integer> retries;
    private final Option<Integer> port;

    /** What the requests are for. */
    public enum Use {
        LIST,
        STREAM,
        STORED
    }

    public RetryOptions(Options options) {
        dryRun = options.section("Delivery").flag("--dry-run", "Check, and estimate the airtime; send nothing.");
        timeout = options.value(
                "--timeout", "SECONDS", Times.seconds(), null, "The wait after each try (19; hotspot: 10).");
        retries = retries(options);
        port = options.section("Control station")
                .value("--port", "PORT", Values.number(1, 0xFFFF), null, "The radio's UDP port (the format's own).");
    }

    public static Option<Integer> retries(Options options) {
        return options.value(
                "--retries",
                "N",
                Values.number(0, 1000),
                null,
                "The tries after the first (2; hotspot, unless queued: 0).");
    }

    /** Where a retry may show twice, only a stored text has any by default: nobody is there to see that it failed. */
    public static int retries(Option<Integer> option, LinkConfig linkConfig, boolean stored) {
        return requireNonNullElse(option.given(), linkConfig.hidesRepeats() || stored ? DEFAULT_RETRIES : 0);
    }

    public RequestFactory requestFactory(StationOptions station, LinkConfig linkConfig, Fleet fleet, Use use) {
        SendPolicy policy =
                station.policy(timeout.given(), retries(retries, linkConfig, use == Use.STORED), use != Use.LIST);
        return new RequestFactory(linkConfig, via(port, linkConfig), policy, fleet);
    }

    /** The way to the radios' port, which a hotspot has no choice of. */
    public static Via via(Option<Integer> port, LinkConfig linkConfig) {
        LinkOptions.refuseOnHotspot(linkConfig, port);
        if (linkConfig instanceof HomebrewConfig) {
            return Via.ANY;
        }
        return new Via(0, requireNonNullElse(port.given(), 0), 0);
    }
}

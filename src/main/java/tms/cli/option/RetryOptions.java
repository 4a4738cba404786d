package tms.cli.option;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import tms.protocol.Port;
import tms.station.Policy;

/** The options of the commands that wait for acknowledgements. */
public final class RetryOptions {
    public static final int DEFAULT_RETRIES = 2;

    public final Option<Boolean> dryRun;
    private final Option<Duration> timeout;
    private final Option<Integer> retries;
    private final Option<Integer> port;

    public RetryOptions(Options options) {
        dryRun = options.section("Delivery").flag("--dry-run", "Check, and estimate the airtime; send nothing.");
        timeout = options.value("--timeout", "SECONDS", Values.seconds(), null, "The wait after each try (about 19).");
        retries = options.value(
                "--retries", "N", Values.number(0, 1000), DEFAULT_RETRIES, "The tries after the first (2).");
        options.section("Network");
        port = options.value(
                "--port", "PORT", Values.number(1, 0xFFFF), null, "The radio's UDP port (the format's own).");
    }

    public Policy policy(StationOptions station, boolean stream) {
        return station.policy(timeout.given(), retries.get(), stream);
    }

    public int port(Port service) {
        return requireNonNullElse(port.given(), service.number());
    }
}

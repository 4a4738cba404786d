package tms.protocol;

import java.time.Duration;

/** How long a datagram holds the channel, and how long its answer may take. */
public final class Airtime {
    private static final Duration SLOT = Duration.ofMillis(60);
    private static final Duration CHANNEL_ACCESS = Duration.ofSeconds(15); // four waits of 3.75 s
    private static final Duration PROCESSING = Duration.ofSeconds(1);
    private static final int ACK_SIZE = 5;

    private Airtime() {}

    /** The time on the air of a UDP payload of this size. */
    public static Duration flight(int payloadSize) {
        return Duration.ofMillis(((payloadSize + 15) / 16 + 8) * SLOT.toMillis());
    }

    /** The wait before a retry: three tries on the air each way, getting the channel, and the radio's own time. */
    public static Duration retryWait(int payloadSize) {
        long tries = 3 * flight(payloadSize).plus(flight(ACK_SIZE)).toMillis();
        return CHANNEL_ACCESS.plus(SLOT).plus(PROCESSING).plusMillis(tries);
    }
}

package tms.station;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.OptionalLong;
import tms.link.LinkConfig;
import tms.protocol.Airtime;
import tms.protocol.Pdu;
import tms.station.cache.SlotCache;

/**
 * Says when the channel may be used again. A datagram never follows another within its flight time. Up to ten may be
 * sent before the rest that the duty demands has been taken; after that each waits for its share of it.
 */
public final class Pacer {
    private static final int BURST = 10;
    private static final Duration LONGEST_FLIGHT = Airtime.flight(Pdu.MAX_SIZE);

    private final SlotCache cache;
    private final Clocks clocks;
    /** Its slot 0 has {@link #freeAt} in Unix milliseconds, and slot 1 the two floats below. */
    private final String file;

    private Instant freeAt = Instant.EPOCH;
    /** The airtime, in milliseconds, that rest has not yet paid for. */
    private float owed;
    /** How many datagrams that airtime stands for. */
    private float datagrams;

    Pacer(SlotCache cache, String link, Clocks clocks) {
        this.cache = cache;
        this.clocks = clocks;
        file = "pace-" + link;

        OptionalLong time = cache.slot(file, 0);
        OptionalLong debt = cache.slot(file, 1);
        if (time.isPresent() && debt.isPresent()) {
            Instant stored = Instant.ofEpochMilli(time.getAsLong()).minus(clocks.offset());
            Instant latest = clocks.now().plus(LONGEST_FLIGHT); // the calendar may have been set back since
            freeAt = stored.isBefore(latest) ? stored : latest;
            owed = Float.intBitsToFloat((int) (debt.getAsLong() >> 32));
            datagrams = Float.intBitsToFloat((int) debt.getAsLong());
        }
    }

    /** How long the first tries of these requests take on an idle channel. */
    public static Duration estimate(Iterable<Request> requests, LinkConfig config) {
        InstantSource stopped = InstantSource.fixed(Instant.EPOCH);
        var pacer = new Pacer(new SlotCache(null), "", new Clocks(stopped, stopped));
        for (Request request : requests) {
            if (request.policy().paced()) {
                int duty = request.policy().duty();
                Duration airtime = config.cost(request.packet()).airtime();
                pacer.transmitted(pacer.nextStart(duty, true), airtime, duty);
            }
        }
        return Duration.between(Instant.EPOCH, pacer.freeAt);
    }

    /** Without a burst, all the rest that is owed comes first. */
    Instant nextStart(int duty, boolean burst) {
        int allowed = burst ? BURST - 1 : 0;
        double excess = datagrams <= allowed ? 0 : owed * (datagrams - allowed) / datagrams;
        return freeAt.plusMillis((long) Math.ceil(excess * (100 - duty) / duty));
    }

    void transmitted(Instant now, Duration flight, int duty) {
        long rest = Math.max(0, Duration.between(freeAt, now).toMillis());
        float unpaid = 0;
        if (duty < 100 && owed > 0) {
            float paid = (float) rest * duty / (100 - duty);
            unpaid = Math.max(0, 1 - paid / owed);
        }

        owed = owed * unpaid + (float) flight.toMillis();
        datagrams = datagrams * unpaid + 1;
        freeAt = now.plus(flight);
        cache.setSlot(file, 0, freeAt.plus(clocks.offset()).toEpochMilli() + 1);
        cache.setSlot(file, 1, (long) Float.floatToIntBits(owed) << 32 | Float.floatToIntBits(datagrams));
    }
}

package tms.station;

import java.time.Duration;
import java.time.Instant;
import java.util.OptionalLong;
import tms.protocol.Airtime;
import tms.protocol.Pdu;

/**
 * Says when the channel may be used again. A datagram never follows another within its flight time. Up to ten may be
 * sent before the rest that the duty demands has been taken; after that each waits for its share of it.
 */
public final class Pacer {
    private static final int BURST = 10;
    private static final Duration LONGEST_FLIGHT = Airtime.flight(Pdu.MAX_SIZE);

    private final Store store;
    private final String file;
    private Instant freeAt = Instant.EPOCH;
    /** The airtime, in milliseconds, that rest has not yet paid for. */
    private float owed;
    /** How many datagrams that airtime stands for. */
    private float datagrams;

    public Pacer(Store store, String file, Instant now) {
        this.store = store;
        this.file = file;
        OptionalLong time = store.get(file, 0);
        OptionalLong debt = store.get(file, 1);
        if (time.isPresent() && debt.isPresent()) {
            // The clock may have been set back since.
            freeAt = Instant.ofEpochMilli(
                    Math.min(time.getAsLong(), now.plus(LONGEST_FLIGHT).toEpochMilli()));
            owed = Float.intBitsToFloat((int) (debt.getAsLong() >> 32));
            datagrams = Float.intBitsToFloat((int) debt.getAsLong());
        }
    }

    /** How long the first tries of these requests take on an idle channel. */
    public static Duration estimate(Iterable<Request> requests) {
        var pacer = new Pacer(new Store(null), "", Instant.EPOCH);
        for (Request request : requests) {
            if (request.policy().paced()) {
                int duty = request.policy().duty();
                pacer.transmitted(pacer.nextStart(duty), request.size(), duty);
            }
        }
        return Duration.between(Instant.EPOCH, pacer.freeAt);
    }

    Instant nextStart(int duty) {
        double excess = datagrams <= BURST - 1 ? 0 : owed * (datagrams - (BURST - 1)) / datagrams;
        return freeAt.plusMillis((long) Math.ceil(excess * (100 - duty) / duty));
    }

    void transmitted(Instant now, int size, int duty) {
        long rest = Math.max(0, Duration.between(freeAt, now).toMillis());
        float unpaid = duty == 100 || owed == 0 ? 0 : Math.max(0, 1 - (float) rest * duty / (100 - duty) / owed);
        Duration flight = Airtime.flight(size);
        owed = owed * unpaid + (float) flight.toMillis();
        datagrams = datagrams * unpaid + 1;
        freeAt = now.plus(flight);
        store.put(file, 0, freeAt.toEpochMilli() + 1);
        store.put(file, 1, (long) Float.floatToIntBits(owed) << 32 | Float.floatToIntBits(datagrams));
    }
}

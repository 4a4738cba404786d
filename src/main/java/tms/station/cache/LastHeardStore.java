package tms.station.cache;

import java.io.IOException;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.protocol.Ipv4;
import tms.protocol.Network;
import tms.protocol.Target;
import tms.system.StateFolder;

/**
 * Where and when each radio was last heard. A slot is the station (32 bits), the seconds since 2026 began (30) and the registration (2).
 */
public final class LastHeardStore {
    private static final String PREFIX = "heard-";
    private static final long EPOCH = 1_767_225_600; // 2026-01-01, from which 30 bits of seconds last until 2060
    private static final long TIME_MASK = 0x3FFF_FFFF;
    private static final int REGISTRATION_MASK = 3;
    private static final int REGISTERED = 3;
    private static final int DEREGISTERED = 2;

    private final SlotCache cache;
    private final InstantSource calendar;

    /**
     * The last that was heard of a radio.
     *
     * @param station the control station that heard it, or 0
     * @param registered whether it is switched on, if it has said so by ARS
     */
    public record LastHeard(
            Target radio,
            Instant time,
            int station,
            @Nullable Boolean registered) {}

    public LastHeardStore(SlotCache cache, InstantSource calendar) {
        this.cache = cache;
        this.calendar = calendar;
    }

    /** Returns whether it was last heard elsewhere, or never. */
    public boolean heard(Network network, Target sender, int station, @Nullable Boolean registered) {
        int address = network.address(Target.radio(sender.id()));
        long before = cache.get(PREFIX, address).orElse(0);
        long registration = before & REGISTRATION_MASK;
        if (registered != null) {
            registration = registered ? REGISTERED : DEREGISTERED;
        }
        long seconds = Math.max(0, calendar.instant().getEpochSecond() - EPOCH) & TIME_MASK;
        long value = (long) station << 32 | seconds << 2 | registration;
        if (value != before) {
            cache.put(PREFIX, address, value);
        }
        return stationIn(before) != station;
    }

    /** The control station that last heard a target's radio, or 0. */
    public int station(Network network, Target target) {
        int address = network.address(Target.radio(target.id()));
        return stationIn(cache.get(PREFIX, address).orElse(0));
    }

    private static int stationIn(long slot) {
        return (int) (slot >> 32);
    }

    /** Whether a radio is known to acknowledge texts. Some never do, so their silence means nothing. */
    public static boolean hasEverAcknowledged(StateFolder folder, int address) {
        return SequenceRecord.read(new SlotCache(folder), address).acknowledged() != SequenceRecord.NONE;
    }

    /** Returns null if the radio has never been heard. */
    public static @Nullable LastHeard find(StateFolder folder, Network network, Target radio) {
        OptionalLong slot = new SlotCache(folder).get(PREFIX, network.address(Target.radio(radio.id())));
        return slot.isEmpty() ? null : unpack(radio, slot.getAsLong());
    }

    /**
     * Every radio of a network that has been heard, in the order of their IDs. A file that cannot be read is passed
     * over.
     */
    public static List<LastHeard> list(StateFolder folder, Network network, Consumer<String> warn) {
        Set<Integer> blocks = new TreeSet<>();
        for (String file : folder.list(PREFIX + network.cai() + ".", ".0")) {
            if (file.matches(PREFIX + "\\d+(\\.(1?\\d?\\d|2[0-4]\\d|25[0-5])){2}\\.0")) {
                blocks.add(Ipv4.parse(file.substring(PREFIX.length())));
            }
        }
        var cache = new SlotCache(folder);
        List<LastHeard> radios = new ArrayList<>();
        for (int block : blocks) {
            try {
                cache.readAll(PREFIX, block)
                        .forEach((slot, value) -> radios.add(unpack(network.target(block | slot), value)));
            } catch (IOException e) {
                warn.accept("cannot read " + folder.resolve(PREFIX + Ipv4.format(block)) + ": " + StateFolder.cause(e));
            }
        }
        return radios;
    }

    private static LastHeard unpack(Target radio, long slot) {
        Instant time = Instant.ofEpochSecond(EPOCH + (slot >> 2 & TIME_MASK));
        Boolean registered = null;
        if ((slot & DEREGISTERED) != 0) {
            registered = (slot & REGISTRATION_MASK) == REGISTERED;
        }
        return new LastHeard(radio, time, stationIn(slot), registered);
    }
}

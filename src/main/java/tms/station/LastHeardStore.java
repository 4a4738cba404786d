package tms.station;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.Instant;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.protocol.Ipv4;
import tms.protocol.Network;
import tms.protocol.Target;
import tms.system.StateFolder;

/** Where and when each radio was last heard. A slot is the station (32 bits), the time (30) and the registration (2). */
public final class LastHeardStore {
    private static final String PREFIX = "heard-";
    private static final long EPOCH = 1_767_225_600; // 2026-01-01, from which 30 bits of seconds last until 2060
    private static final int REGISTERED = 3;
    private static final int DEREGISTERED = 2;

    private final SlotCache store;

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

    LastHeardStore(SlotCache store) {
        this.store = store;
    }

    /** Returns whether it was last heard elsewhere, or never. */
    boolean heard(Network network, Target sender, int station, @Nullable Boolean registered, Instant now) {
        int address = network.address(Target.radio(sender.id()));
        long before = store.get(PREFIX, address).orElse(0);
        long state = registered == null ? before & 3 : registered ? REGISTERED : DEREGISTERED;
        long value = (long) station << 32 | (Math.max(0, now.getEpochSecond() - EPOCH) & 0x3FFF_FFFF) << 2 | state;
        if (value != before) {
            store.put(PREFIX, address, value);
        }
        return before >> 32 != value >> 32;
    }

    /** The control station that last heard a target's radio, or 0. */
    int station(Network network, Target target) {
        return (int)
                (store.get(PREFIX, network.address(Target.radio(target.id()))).orElse(0) >> 32);
    }

    /** Every radio of a network that has been heard, in the order of their IDs. */
    public static void list(StateFolder folder, Network network, Consumer<LastHeard> sink) throws IOException {
        var store = new SlotCache(folder);
        Set<Integer> blocks = new TreeSet<>();
        for (String file : requireNonNullElse(folder.path().toFile().list(), new String[0])) {
            if (file.matches(PREFIX + network.cai() + "(\\.(1?\\d?\\d|2[0-4]\\d|25[0-5])){2}\\.0")) {
                blocks.add(Ipv4.parse(file.substring(PREFIX.length())));
            }
        }
        for (int block : blocks) {
            store.read(PREFIX, block).forEach((slot, value) -> {
                Instant time = Instant.ofEpochSecond(EPOCH + (value >> 2 & 0x3FFF_FFFF));
                Boolean registered = (value & DEREGISTERED) == 0 ? null : (value & 3) == REGISTERED;
                sink.accept(new LastHeard(network.target(block | slot), time, (int) (value >> 32), registered));
            });
        }
    }
}

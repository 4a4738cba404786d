package tms.station.cache;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.Instant;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import tms.position.Point;
import tms.position.Position;
import tms.protocol.Network;
import tms.protocol.Target;
import tms.system.StateFolder;

/**
 * The last position of each radio, in two slots. The first is its latitude and longitude, each in 32 bits. The second
 * is the time of the fix (32 bits, 0 if unknown) and a hash of the first, so that a time is never shown with another
 * fix's place.
 */
public final class PositionStore {
    private static final String PREFIX = "position-";
    private static final double STEPS_PER_DEGREE = 1e7;

    private final SlotCache cache;
    private final Network network;

    /** Where a radio last was. */
    public record LastPosition(Point point, @Nullable Instant fixTime) {}

    public PositionStore(StateFolder folder, Network network) {
        cache = new SlotCache(folder);
        this.network = network;
    }

    /** A report of no fix changes nothing. Throws if the position cannot be stored. */
    public void put(Target sender, Position position) throws IOException {
        Point point = position.point();
        if (point == null || !sender.hasId() || sender.isGroup()) {
            return;
        }
        long place = steps(point.latitude()) << 32 | (steps(point.longitude()) & 0xFFFF_FFFFL);
        long seconds =
                requireNonNullElse(position.details().time(), Instant.EPOCH).getEpochSecond();
        cache.setSlot(file(sender), firstSlot(sender), place);
        cache.setSlot(
                file(sender), firstSlot(sender) + 1, seconds << 32 | Integer.toUnsignedLong(Long.hashCode(place)));
        String fault = cache.takeFault();
        if (fault != null) {
            throw new IOException("cannot store positions in " + fault);
        }
    }

    public @Nullable LastPosition get(Target radio) {
        OptionalLong stored = cache.slot(file(radio), firstSlot(radio));
        if (stored.isEmpty()) {
            return null;
        }
        long place = stored.getAsLong();
        var point = new Point((int) (place >> 32) / STEPS_PER_DEGREE, (int) place / STEPS_PER_DEGREE);
        long timeAndHash = cache.slot(file(radio), firstSlot(radio) + 1).orElse(0);
        long seconds = timeAndHash >>> 32;
        if (seconds == 0 || (int) timeAndHash != Long.hashCode(place)) {
            return new LastPosition(point, null);
        }
        return new LastPosition(point, Instant.ofEpochSecond(seconds));
    }

    private static long steps(double degrees) {
        return Math.round(degrees * STEPS_PER_DEGREE);
    }

    private String file(Target radio) {
        return SlotCache.file(PREFIX, network.address(Target.radio(radio.id())));
    }

    private static int firstSlot(Target radio) {
        return 2 * (radio.id() & 255);
    }
}

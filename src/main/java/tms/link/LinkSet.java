package tms.link;

import java.io.Closeable;
import java.util.ArrayList;
import java.util.List;

/** One command's share of a transport. */
public interface LinkSet extends Closeable {
    /** The command's own settings, which may differ from those of the transport's owner. */
    LinkConfig config();

    /** The links that the command sends by. */
    List<Link> all();

    /** The link that leads back a way, which may be one that the command did not name. */
    default Link back(Via via) {
        return all().get(0);
    }

    /** Whether the command listens for this. */
    boolean hears(Arrival.Datagram datagram);

    /** What the command would have liked, and has to do without. */
    default List<String> warnings() {
        return List.of();
    }

    /** The control stations among its links. */
    default List<Integer> stations() {
        List<Integer> stations = new ArrayList<>();
        for (Link link : all()) {
            if (link.station() != 0) {
                stations.add(link.station());
            }
        }
        return stations;
    }
}

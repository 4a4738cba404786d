package tms.station;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.link.Link;

/**
 * Where a job's try goes next: first where its radio was last heard, then on every other link that is up.
 *
 * @param usable the links of which any one may take it now
 * @param awaited with none of those, a link that is down and that the try must wait for. With neither, the try is over.
 */
record LinkSelection(List<Link> usable, @Nullable Link awaited) {
    private static final LinkSelection TRY_IS_OVER = new LinkSelection(List.of(), null);

    /** The home is the control station that last heard the radio, or 0. */
    static LinkSelection of(Job job, int home) {
        int covered = job.progress().covered();
        boolean anyLink = job.policy().anyLink();
        if (anyLink && covered != 0) {
            return TRY_IS_OVER;
        }
        List<Link> usable = new ArrayList<>();
        Link awaited = null;
        if (covered == 0) {
            awaited = job.links().get(0);
        }
        for (int i = 0; i < job.links().size(); i++) {
            Link link = job.links().get(i);
            boolean isHome = home != 0 && !anyLink && link.station() == home;
            boolean done = (covered >> i & 1) != 0;
            boolean up = job.owner().down(link) == null;
            if (isHome && !done && up) {
                return new LinkSelection(List.of(link), null);
            } else if (isHome && done && !job.request().awaitsAnswer()) {
                return TRY_IS_OVER; // without an answer there is no sign that the radio has moved
            } else if (!done && up) {
                usable.add(link);
            } else if (isHome && !done) {
                awaited = link;
            }
        }
        return new LinkSelection(usable, usable.isEmpty() ? awaited : null);
    }
}

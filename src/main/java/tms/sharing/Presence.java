package tms.sharing;

import java.time.Duration;
import java.util.List;
import tms.link.LinkState;

/**
 * What a process that delivers the outbox says of itself in its {@link PresenceFile}.
 *
 * @param id tells it from every other, in the store's rows too
 */
public record Presence(long id, long pid, Reach reach, List<LinkState> links, Service service) {
    /**
     * What only a listener has to say.
     *
     * @param lateAfter how long a text may wait before that is a problem
     * @param foldAfter how many texts may wait for one target before more are summed up; 0 for any number
     * @param contactsFault why its contacts file is not in use, or empty
     */
    public record Service(Duration lateAfter, int foldAfter, String contactsFault) {
        public static final Service DEFAULT = new Service(Duration.ofMinutes(10), 0, "");
    }

    public boolean isListener() {
        return reach.work() == DeliverySettings.Work.ALL;
    }

    public boolean hasLinkUp() {
        return links.stream().anyMatch(LinkState::isUp);
    }
}

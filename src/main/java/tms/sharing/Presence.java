package tms.sharing;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import tms.link.LinkState;
import tms.system.Trouble;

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
     * @param faults what is wrong just now, as far as only this process can tell
     */
    public record Service(Duration lateAfter, int foldAfter, List<Fault> faults) {
        public static final Service DEFAULT = new Service(Duration.ofMinutes(10), 0, List.of());

        Service with(Fault fault) {
            List<Fault> all = new ArrayList<>(faults);
            all.add(fault);
            return new Service(lateAfter, foldAfter, all);
        }
    }

    /** Trouble that lasts, where the {@link TroubleRecord} has that which has happened. */
    public record Fault(Trouble kind, String message) {}

    public boolean isListener() {
        return reach.work() == DeliverySettings.Work.ALL;
    }

    public boolean hasLinkUp() {
        return links.stream().anyMatch(LinkState::isUp);
    }
}

package tms.health;

import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.outbox.RunningService;
import tms.station.cache.LastHeardStore;
import tms.system.StateFolder;
import tms.system.Trouble;

/**
 * How things stand in one state folder.
 *
 * @param lastHeard the radio that was heard last, if any has been
 */
public record Status(
        StateFolder folder,
        List<RunningService> services,
        OutboxSummary outbox,
        LastHeardStore.@Nullable LastHeard lastHeard,
        List<Problem> problems) {
    public boolean isHealthy() {
        return problems.isEmpty();
    }

    public boolean has(Trouble kind) {
        return problems.stream().anyMatch(problem -> problem.kind() == kind);
    }
}

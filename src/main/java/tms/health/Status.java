package tms.health;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tms.sharing.Presence;
import tms.station.cache.LastHeardStore;
import tms.strings.Wording;
import tms.system.StateFolder;
import tms.system.Trouble;

/**
 * How things stand in one state folder.
 *
 * @param isStoreReadable if not, the outbox is shown as empty
 * @param lastHeard the radio that was heard last, if any has been
 */
public record Status(
        StateFolder folder,
        List<Presence> services,
        OutboxSummary outbox,
        boolean isStoreReadable,
        LastHeardStore.@Nullable LastHeard lastHeard,
        List<Finding> problems) {
    public boolean isHealthy() {
        return problems.isEmpty();
    }

    public boolean has(Trouble kind) {
        return describe(kind).isPresent();
    }

    /** The names of the kinds of problem that there are. */
    public List<String> kinds() {
        return problems.stream().map(Finding::check).distinct().toList();
    }

    /** What is wrong in one respect, if anything is. */
    public Optional<String> describe(Trouble kind) {
        return problems.stream()
                .filter(problem -> problem.check().equals(Wording.key(kind)))
                .map(Finding::detail)
                .findFirst();
    }
}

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
 * @param lastHeard the radio that was heard last, if any has been
 */
public record Status(
        StateFolder folder,
        List<Presence> services,
        OutboxSummary outbox,
        LastHeardStore.@Nullable LastHeard lastHeard,
        List<Problem> problems) {
    public boolean isHealthy() {
        return problems.isEmpty();
    }

    public boolean has(Trouble kind) {
        return problems.stream().anyMatch(problem -> problem.kind() == kind);
    }

    /** The names of the kinds of problem that there are. */
    public List<String> kinds() {
        return problems.stream()
                .map(problem -> Wording.key(problem.kind()))
                .distinct()
                .toList();
    }

    /** What is wrong in one respect, if anything is. */
    public Optional<String> describe(Trouble kind) {
        return problems.stream()
                .filter(problem -> problem.kind() == kind)
                .map(Problem::message)
                .findFirst();
    }
}

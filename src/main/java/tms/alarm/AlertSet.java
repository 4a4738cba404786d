package tms.alarm;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The alerts that fire in one notification of Alertmanager or Grafana.
 *
 * @param ids one for each alert and each time that it has begun to fire
 * @param truncated how many more the notification has left out
 */
public record AlertSet(Set<String> ids, int truncated) {
    /** Whether it tells of nothing that an earlier one has not. */
    boolean repeats(AlertSet earlier) {
        return earlier.ids.containsAll(ids) && truncated <= earlier.truncated;
    }

    String column() {
        return String.join(" ", ids);
    }

    static AlertSet read(String column, int truncated) {
        return new AlertSet(new HashSet<>(List.of(column.split(" ", -1))), truncated);
    }
}

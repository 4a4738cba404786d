package tms.http.webhook;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tms.feature.alarm.Alarm;
import tms.strings.BadInputException;

/** A notification from Alertmanager or Grafana. It holds a whole group of alerts, and some of them may be over. */
final class AlertGroup {
    private static final List<String> ANNOTATIONS = List.of("summary", "description", "message");

    /** One alert. Any of its parts may be empty. */
    private record Alert(String name, String summary, String instance) {}

    private final JsonNode notification;
    private final List<Alert> firing = new ArrayList<>();
    private final List<Alert> resolved = new ArrayList<>();

    AlertGroup(JsonNode notification) {
        this.notification = notification;
        for (JsonNode alert : notification.path("alerts")) {
            if (!alert.isObject()) {
                throw new BadInputException("'alerts' must be a list of objects, as Alertmanager sends it");
            }
            String status =
                    alert.path("status").asText(notification.path("status").asText());
            (status.equals("resolved") ? resolved : firing).add(read(alert));
        }
    }

    static boolean isIn(JsonNode json) {
        return json.path("alerts").isArray() && !json.path("alerts").isEmpty();
    }

    private static Alert read(JsonNode alert) {
        String summary = ANNOTATIONS.stream()
                .map(key -> oneLine(alert.path("annotations").path(key)))
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse("");
        JsonNode labels = alert.path("labels");
        return new Alert(oneLine(labels.path("alertname")), summary, oneLine(labels.path("instance")));
    }

    private static String oneLine(JsonNode value) {
        return value.asText("").replaceAll("\\s+", " ").strip();
    }

    /** An alert that was left out may still fire, and then only the notification's own status says so. */
    boolean isResolved() {
        return firing.isEmpty()
                && !(leftOut() > 0 && notification.path("status").asText().equals("firing"));
    }

    private int leftOut() {
        return notification.path("truncatedAlerts").asInt();
    }

    /** The same for each notification of one group; null if the sender gives none. */
    @Nullable
    String key() {
        String key = notification.path("groupKey").asText("");
        return key.isEmpty() ? null : key;
    }

    /** Such as "FIRING 2: PumpDown: Pump 3 stopped; Pump 4 stopped". */
    String text() {
        String state = "RESOLVED";
        List<Alert> shown = resolved;
        if (!isResolved()) {
            state = "FIRING " + firing.size() + (leftOut() > 0 ? "+" : "");
            shown = firing;
        }
        Map<String, List<Alert>> byName = new LinkedHashMap<>();
        for (Alert alert : shown) {
            byName.computeIfAbsent(alert.name, name -> new ArrayList<>()).add(alert);
        }
        List<String> items = new ArrayList<>();
        byName.forEach((name, alerts) -> items.add(Alarm.withTitle(name, details(alerts))));
        if (leftOut() > 0) {
            items.add("and " + leftOut() + " more");
        }
        return Alarm.withTitle(state, String.join("; ", items));
    }

    /** An instance is named where the summary is missing, or does not tell one alert from another. */
    private static String details(List<Alert> alerts) {
        Map<String, Set<String>> instancesBySummary = new LinkedHashMap<>();
        for (Alert alert : alerts) {
            Set<String> instances = instancesBySummary.computeIfAbsent(alert.summary, key -> new LinkedHashSet<>());
            if (!alert.instance.isEmpty()) {
                instances.add(alert.instance);
            }
        }
        List<String> details = new ArrayList<>();
        instancesBySummary.forEach((summary, instances) -> {
            if (summary.isEmpty()) {
                details.addAll(instances);
            } else if (instances.size() > 1) {
                details.add(summary + " (" + String.join(", ", instances) + ")");
            } else {
                details.add(summary);
            }
        });
        return String.join("; ", details);
    }
}

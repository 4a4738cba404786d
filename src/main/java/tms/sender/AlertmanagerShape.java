package tms.sender;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tms.alarm.AlertSet;
import tms.strings.BadInputException;
import tms.strings.Wording;
import tms.system.Sha256;

/** A notification from Alertmanager or Grafana. It holds a whole group of alerts, and some of them may be over. */
final class AlertmanagerShape implements Shape {
    private static final List<String> PLACE_LABELS = List.of("instance", "host", "hostname", "device", "zone", "site");
    /** The names that Grafana gives to alerts about a rule, and what each adds to that rule's own name. */
    private static final Map<String, String> PLACEHOLDER_NAMES =
            Map.of("", "", "DatasourceNoData", " (no data)", "DatasourceError", " (error)");

    /** A place of more labels than this says nothing to a person. */
    private static final int MAX_LABELS = 50;

    /** One alert. Its name and its summary may be empty. */
    private record Alert(
            String name,
            String summary,
            Map<String, String> labels,
            boolean fires,
            String fingerprint,
            @Nullable Instant start) {}

    @Override
    public @Nullable Notification read(JsonNode document) {
        JsonNode list = Documents.field(document, "alerts");
        if (!list.isArray() || list.isEmpty()) {
            return null;
        }
        List<Alert> alerts = list.valueStream()
                .map(alert -> read(alert, Documents.text(document, "status")))
                .toList();
        List<Alert> firing = alerts.stream().filter(Alert::fires).toList();
        int truncated = Math.max(0, Documents.field(document, "truncatedAlerts").asInt());
        // Grafana's own title and message are far too long for a radio.
        var notification = new Notification("alertmanager", "", text(alerts, firing, truncated));
        // The status of a truncated notification is worked out from the listed alerts alone.
        notification.resolved = firing.isEmpty() && truncated == 0;
        notification.topic = Documents.text(document, "topic");
        String key = Documents.text(document, "groupKey");
        notification.key = key.isEmpty() ? null : key;
        if (alerts.stream().allMatch(alert -> !alert.fingerprint.isEmpty() || alert.start != null)) {
            notification.alerts = new AlertSet(
                    alerts.stream().map(AlertmanagerShape::identified).toList(), truncated);
        }
        return notification;
    }

    private static Alert read(JsonNode alert, String groupStatus) {
        if (!alert.isObject()) {
            throw new BadInputException("'alerts' must be a list of objects, as Alertmanager sends it");
        }
        Map<String, String> labels = new LinkedHashMap<>();
        Documents.field(alert, "labels")
                .propertyStream()
                .limit(MAX_LABELS)
                .forEach(label ->
                        labels.put(label.getKey(), oneLine(label.getValue().asText(""))));
        String name = requireNonNullElse(labels.remove("alertname"), "");
        if (PLACEHOLDER_NAMES.containsKey(name) && labels.containsKey("rulename")) {
            name = labels.remove("rulename") + PLACEHOLDER_NAMES.get(name);
        }
        String summary =
                oneLine(Documents.text(Documents.field(alert, "annotations"), "summary", "description", "message"));
        String status = Documents.text(alert, "status");
        return new Alert(
                name,
                summary,
                labels,
                !(status.isEmpty() ? groupStatus : status).equalsIgnoreCase("resolved"),
                Documents.text(alert, "fingerprint"),
                start(alert));
    }

    private static @Nullable Instant start(JsonNode alert) {
        try {
            return Instant.parse(Documents.text(alert, "startsAt"));
        } catch (DateTimeParseException e) {
            return null;
        }
    }

    private static AlertSet.Alert identified(Alert alert) {
        String id = alert.fingerprint;
        if (!id.matches("\\w{1,64}")) {
            String identity = id.isEmpty() ? alert.name + new TreeMap<>(alert.labels) : id;
            id = HexFormat.of().formatHex(Sha256.of(identity.getBytes(UTF_8)), 0, 8);
        }
        String words = Phrases.titled(alert.name, details(List.of(alert), placeLabels(List.of(alert))));
        return new AlertSet.Alert(id, alert.start, alert.fires, words);
    }

    private static String oneLine(String value) {
        return value.replaceAll("\\s+", " ").strip();
    }

    /** Such as "FIRING 2: PumpDown: Pump 3 stopped; Pump 4 stopped". */
    private static String text(List<Alert> alerts, List<Alert> firing, int truncated) {
        if (firing.isEmpty() && truncated > 0) {
            Set<String> names = alerts.stream().map(Alert::name).collect(Collectors.toCollection(LinkedHashSet::new));
            return Phrases.titled(
                    "FIRING?",
                    Phrases.titled(
                            String.join(", ", names), Wording.count(truncated, "unlisted alert") + " may still fire"));
        }
        Map<String, List<Alert>> byName = new LinkedHashMap<>();
        alerts.forEach(alert ->
                byName.computeIfAbsent(alert.name, name -> new ArrayList<>()).add(alert));
        boolean summariesSuffice = alerts.size() > 1
                && alerts.stream()
                                .map(alert -> alert.summary.isEmpty() ? "" : alert.name + alert.summary)
                                .filter(words -> !words.isEmpty())
                                .distinct()
                                .count()
                        == alerts.size();
        List<String> items = new ArrayList<>();
        byName.forEach((name, all) -> {
            List<Alert> shown = all.stream()
                    .filter(alert -> alert.fires || firing.isEmpty())
                    .toList();
            if (!shown.isEmpty()) {
                items.add(Phrases.titled(name, details(shown, summariesSuffice ? Set.of() : placeLabels(all))));
            }
        });
        if (truncated > 0) {
            items.add("and " + truncated + " more");
        }
        String state = firing.isEmpty() ? "RESOLVED" : "FIRING " + firing.size() + (truncated > 0 ? "+" : "");
        return Phrases.titled(state, String.join("; ", items));
    }

    /** The usual labels for a place, and those that differ between the alerts. */
    private static Set<String> placeLabels(List<Alert> alerts) {
        Set<String> labels = new LinkedHashSet<>(PLACE_LABELS);
        Map<String, String> first = alerts.get(0).labels;
        for (Alert alert : alerts) {
            Stream.concat(first.keySet().stream(), alert.labels.keySet().stream())
                    .filter(label ->
                            !label.startsWith("__") && !Objects.equals(first.get(label), alert.labels.get(label)))
                    .forEach(labels::add);
        }
        return labels.stream().limit(MAX_LABELS).collect(Collectors.toCollection(LinkedHashSet::new));
    }

    private static String details(List<Alert> alerts, Set<String> placeLabels) {
        Map<String, Set<String>> placesBySummary = new LinkedHashMap<>();
        for (Alert alert : alerts) {
            Set<String> places = placesBySummary.computeIfAbsent(alert.summary, summary -> new LinkedHashSet<>());
            String place = place(alert, placeLabels);
            if (!place.isEmpty()) {
                places.add(place);
            }
        }
        List<String> details = new ArrayList<>();
        placesBySummary.forEach((summary, places) -> {
            if (summary.isEmpty()) {
                details.addAll(places);
            } else {
                details.add(places.isEmpty() ? summary : summary + " (" + String.join(", ", places) + ")");
            }
        });
        return String.join("; ", details);
    }

    /** The values that the summary does not say already, with or without their port. */
    private static String place(Alert alert, Set<String> labels) {
        Set<String> values = new LinkedHashSet<>();
        String said = Phrases.bounded(alert.summary);
        for (String label : labels) {
            String value = alert.labels.getOrDefault(label, "");
            if (!value.isEmpty() && !Phrases.says(said, value.replaceFirst(":\\d{1,5}$", ""))) {
                values.add(value);
                said += " " + Phrases.bounded(value);
            }
        }
        return String.join(" ", values);
    }
}

package tms.sender;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tms.alarm.AlertSet;
import tms.alarm.PlainState;
import tms.strings.Wording;

/** A notification from Alertmanager or Grafana. It holds a whole group of alerts, and some of them may be over. */
final class AlertGroup {
    private static final List<String> PLACE_LABELS = List.of("instance", "host", "hostname", "device", "zone", "site");

    /** The names that Grafana gives to alerts about a rule, and what each adds to that rule's own name. */
    private static final Map<String, String> PLACEHOLDER_NAMES =
            Map.of("", "", "DatasourceNoData", " (no data)", "DatasourceError", " (error)");

    private static final Pattern PORT = Pattern.compile(":\\d{1,5}$");

    /** A place of more labels than this says nothing to a person. */
    private static final int MAX_LABELS = 50;

    /** Of the alerts in one state, only so many can be in a text. The others are counted. */
    private static final int MOST_WORDED = 300;

    /** More than 16 MiB of real alerts. Past this they count as truncated, which bounds the memory. */
    private static final int MOST_LISTED = 50_000;

    private static final int LONGEST_WORDS = 140;

    /** Grafana calls an alert resolved when its series has vanished. */
    private enum State {
        FIRING,
        NO_DATA,
        RESOLVED
    }

    /** One alert. Its name and its summary may be empty. */
    private record Alert(String name, String summary, Map<String, String> labels, State state) {}

    private final List<Alert> worded = new ArrayList<>();
    private final List<AlertSet.Alert> listed = new ArrayList<>();
    private final Map<State, Integer> counts = new EnumMap<>(State.class);
    private final String status;
    private final int truncated;
    private int unlisted;
    private boolean areIdentified = true;

    private AlertGroup(JsonNode group) {
        status = Document.text(group, "status");
        truncated = Math.max(0, group.path("truncatedalerts").asInt());
    }

    /** Returns null if the document is no such group. Grafana's own title and message are far too long for a radio. */
    static @Nullable Notification read(Document document) {
        JsonNode first = document.root().path("alerts").path(0);
        if (Stream.of("labels", "annotations", "fingerprint").noneMatch(first::has)) {
            return null;
        }
        var group = new AlertGroup(document.root());
        document.forEach("alerts", group::add);

        // The status of a truncated notification is worked out from the listed alerts alone.
        PlainState state = group.count(State.FIRING) + group.truncated == 0 ? PlainState.OVER : PlainState.FIRING;
        String key = Document.text(document.root(), "groupkey");
        AlertSet alerts = group.areIdentified
                ? new AlertSet(
                        group.listed, group.truncated + group.unlisted, Document.text(document.root(), "externalurl"))
                : null;
        return new Notification(
                "alertmanager",
                "",
                group.text(),
                Notification.Markup.UNKNOWN,
                state,
                key.isEmpty() ? null : key,
                alerts);
    }

    private void add(JsonNode given) {
        Alert alert = read(given);
        if (counts.merge(alert.state, 1, Integer::sum) <= MOST_WORDED) {
            worded.add(alert);
        }
        String fingerprint = Document.text(given, "fingerprint");
        Instant start = start(Document.text(given, "startsat"));
        areIdentified &= !fingerprint.isEmpty() || start != null;
        if (listed.size() < MOST_LISTED) {
            String id = fingerprint.isEmpty() ? alert.name + new TreeMap<>(alert.labels) : fingerprint;
            listed.add(new AlertSet.Alert(id, start, alert.state == State.FIRING, words(alert)));
        } else if (alert.state == State.FIRING) {
            unlisted++;
        }
    }

    private Alert read(JsonNode alert) {
        Map<String, String> labels = new LinkedHashMap<>();
        alert.path("labels")
                .propertyStream()
                .limit(MAX_LABELS)
                .forEach(label -> labels.put(
                        label.getKey(), Cleaner.oneLine(label.getValue().asText())));
        String name = requireNonNullElse(labels.remove("alertname"), "");
        if (PLACEHOLDER_NAMES.containsKey(name) && labels.containsKey("rulename")) {
            name = labels.remove("rulename") + PLACEHOLDER_NAMES.get(name);
        }
        String summary = Cleaner.oneLine(Document.text(alert.path("annotations"), "summary", "description", "message"));
        if (!alert.path("status").asText(status).equalsIgnoreCase("resolved")) {
            return new Alert(name, summary, labels, State.FIRING);
        }
        String reason = Document.text(alert.path("annotations"), "grafana_state_reason");
        boolean lacksData = reason.contains("MissingSeries") || reason.contains("NoData");
        return new Alert(name, summary, labels, lacksData ? State.NO_DATA : State.RESOLVED);
    }

    private static @Nullable Instant start(String time) {
        try {
            return time.isEmpty() ? null : Instant.parse(time);
        } catch (DateTimeParseException e) {
            return null;
        }
    }

    private static String words(Alert alert) {
        String name = alert.state == State.NO_DATA ? alert.name + " (no data)" : alert.name;
        String words = Phrases.titled(name, details(List.of(alert), PLACE_LABELS));
        return words.length() <= LONGEST_WORDS ? words : words.substring(0, LONGEST_WORDS) + "...";
    }

    private int count(State state) {
        return counts.getOrDefault(state, 0);
    }

    /** Such as "FIRING 2: PumpDown: Pump 3 stopped; Pump 4 stopped". What is resolved is told only once nothing fires. */
    private String text() {
        if (count(State.FIRING) == 0 && truncated > 0) {
            String names = worded.stream().map(Alert::name).distinct().collect(Collectors.joining(", "));
            return Phrases.titled(
                    "FIRING?", Phrases.titled(names, Wording.count(truncated, "unlisted alert") + " may still fire"));
        }
        var text = new StringJoiner("; ");
        if (count(State.FIRING) > 0) {
            text.add(Phrases.titled(
                    "FIRING " + count(State.FIRING) + (truncated > 0 ? "+" : ""), items(State.FIRING, truncated)));
        }
        if (count(State.NO_DATA) > 0) {
            text.add(Phrases.titled("NO DATA", items(State.NO_DATA, 0)));
        }
        if (count(State.RESOLVED) > 0 && count(State.FIRING) == 0) {
            text.add(Phrases.titled("RESOLVED", items(State.RESOLVED, 0)));
        }
        return text.toString();
    }

    private String items(State state, int leftOut) {
        long summaries = worded.stream()
                .filter(alert -> !alert.summary.isEmpty())
                .map(alert -> alert.name + alert.summary)
                .distinct()
                .count();
        boolean summariesSuffice = worded.size() > 1 && summaries == worded.size();
        var items = new StringJoiner("; ");
        worded.stream()
                .collect(Collectors.groupingBy(Alert::name, LinkedHashMap::new, Collectors.toList()))
                .forEach((name, all) -> {
                    List<Alert> shown =
                            all.stream().filter(alert -> alert.state == state).toList();
                    if (!shown.isEmpty()) {
                        items.add(
                                Phrases.titled(name, details(shown, summariesSuffice ? List.of() : placeLabels(all))));
                    }
                });
        long more = (long) leftOut + Math.max(0, count(state) - MOST_WORDED);
        return (more > 0 ? items.add("and " + more + " more") : items).toString();
    }

    /** The usual labels for a place, and those that differ between the alerts. */
    private static List<String> placeLabels(List<Alert> alerts) {
        Map<String, String> first = alerts.get(0).labels;
        Stream<String> differing = alerts.stream()
                .flatMap(alert -> Stream.concat(first.keySet().stream(), alert.labels.keySet().stream())
                        .filter(label ->
                                !label.startsWith("__") && !Objects.equals(first.get(label), alert.labels.get(label))));
        return Stream.concat(PLACE_LABELS.stream(), differing)
                .distinct()
                .limit(MAX_LABELS)
                .toList();
    }

    private static String details(List<Alert> alerts, List<String> placeLabels) {
        Map<String, Set<String>> placesBySummary = new LinkedHashMap<>();
        for (Alert alert : alerts) {
            placesBySummary
                    .computeIfAbsent(alert.summary, summary -> new LinkedHashSet<>())
                    .add(place(alert, placeLabels));
        }
        List<String> details = new ArrayList<>();
        placesBySummary.forEach((summary, places) -> {
            places.remove("");
            if (summary.isEmpty()) {
                details.addAll(places);
            } else {
                details.add(places.isEmpty() ? summary : summary + " (" + String.join(", ", places) + ")");
            }
        });
        return String.join("; ", details);
    }

    /** The values that the summary does not say already, with or without their port. */
    private static String place(Alert alert, List<String> labels) {
        var values = new StringJoiner(" ");
        for (String label : labels) {
            String value = alert.labels.getOrDefault(label, "");
            if (!value.isEmpty()
                    && !Phrases.says(
                            alert.summary + " " + values, PORT.matcher(value).replaceFirst(""))) {
                values.add(value);
            }
        }
        return values.toString();
    }
}

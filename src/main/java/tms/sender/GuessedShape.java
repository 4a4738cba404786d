package tms.sender;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A document of no known shape, from which the fields with the usual names for "what", "where" and "state" are taken. */
final class GuessedShape implements Shape {
    private static final List<String> TITLES = List.of(
            "title",
            "subject",
            "summary",
            "alert",
            "alarm",
            "alertname",
            "alarmname",
            "event",
            "eventname",
            "eventtype",
            "trigger",
            "triggername",
            "problem");
    private static final List<String> BODIES = List.of(
            "message",
            "text",
            "msg",
            "description",
            "eventdescription",
            "desc",
            "body",
            "content",
            "details",
            "detail",
            "info",
            "reason",
            "error",
            "output");
    private static final List<String> PLACES = List.of(
            "channelname",
            "devicename",
            "camera",
            "cameraname",
            "location",
            "zone",
            "site",
            "host",
            "hostname",
            "device",
            "sensor",
            "instance",
            "source",
            "name");
    private static final List<String> STATES = List.of("state", "status", "eventstate");
    private static final int MOST_VALUES = 2000;

    @Override
    public @Nullable Notification read(JsonNode document) {
        Map<String, String> values = values(document);
        String what = Phrases.merged(first(values, TITLES), first(values, BODIES));
        if (what.isEmpty()) {
            return null;
        }
        String place = first(values, PLACES);
        String state = first(values, STATES);
        String body = state.isEmpty() || Phrases.says(what, state) ? what : what + " (" + state + ")";
        var notification = new Notification("guessed", Phrases.says(what, place) ? "" : place, body);
        notification.topic = Documents.text(document, "topic");
        return notification;
    }

    /** Each value after its name, for a document in which no field has a usual name. */
    static String listed(JsonNode document) {
        if (document.isArray() && document.valueStream().allMatch(JsonNode::isValueNode)) {
            return document.valueStream().map(JsonNode::asText).collect(Collectors.joining(", "));
        }
        return values(document).entrySet().stream()
                .map(value -> value.getKey() + " " + value.getValue())
                .collect(Collectors.joining(", "));
    }

    private static String first(Map<String, String> values, List<String> names) {
        return Phrases.bounded(names.stream()
                .filter(values::containsKey)
                .findFirst()
                .map(values::get)
                .orElse(""));
    }

    /** The values by their names in lower case and without punctuation. Of two with one name, the one nearer the top counts. */
    private static Map<String, String> values(JsonNode document) {
        Map<String, String> values = new LinkedHashMap<>();
        Deque<JsonNode> containers = new ArrayDeque<>(List.of(document));
        while (!containers.isEmpty() && values.size() < MOST_VALUES) {
            JsonNode node = containers.removeFirst();
            node.valueStream().filter(JsonNode::isContainerNode).forEach(containers::addLast);
            node.forEachEntry((name, value) -> {
                if (value.isValueNode()
                        && !value.asText("").isBlank()
                        && !name.toLowerCase(Locale.ROOT).matches(".{0,40}(token|password|secret|api_?key)")) {
                    values.putIfAbsent(name.toLowerCase(Locale.ROOT).replaceAll("[_ -]", ""), value.asText());
                }
            });
        }
        return values;
    }
}

package tms.message;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import tms.protocol.Service;
import tms.strings.BadInputException;
import tms.strings.Choices;
import tms.strings.SafeText;
import tms.strings.Suggestions;

/** A message in JSON Lines, such as a row that an earlier run printed. */
final class JsonRow {
    /** The keys that say what is to be sent. */
    private static final List<String> READ = List.of(
            "target",
            "text",
            "message",
            "subject",
            "address",
            "format",
            "service",
            "group",
            "calltype",
            "ackrequested",
            "radioid");

    /** With those and the targets, the keys of results. */
    private static final List<String> PRINTED = List.of(
            "name",
            "status",
            "seq",
            "attempts",
            "elapsedms",
            "error",
            "station",
            "total",
            "capability",
            "port",
            "link",
            "stations",
            "cai",
            "queued",
            "expires",
            "finished",
            "bigendian");

    private final Map<String, JsonNode> values = new LinkedHashMap<>();
    private final Map<String, String> spellings = new HashMap<>();

    private JsonRow(JsonNode node) {
        if (!node.isObject()) {
            throw new BadInputException(
                    SafeText.quote(node.toString()) + " is not an object such as {\"to\": 1234, \"text\": \"Hi\"}");
        }
        node.properties().forEach(field -> {
            if (!field.getValue().isNull()) {
                values.put(Table.key(field.getKey()), field.getValue());
                spellings.put(Table.key(field.getKey()), field.getKey());
            }
        });
    }

    /** Hands over each row. A complaint about one is given its file and line. */
    static void read(String name, String text, Consumer<JsonRow> sink) {
        int line = 1;
        try (JsonParser parser =
                new ObjectMapper().createParser(text).enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token != JsonToken.START_ARRAY && token != JsonToken.END_ARRAY) {
                    line = parser.currentTokenLocation().getLineNr();
                    sink.accept(new JsonRow(parser.readValueAsTree()));
                }
            }
        } catch (IOException e) {
            String cause;
            if (e instanceof JsonEOFException) {
                cause = "it ends in the middle of a row; finish or remove that line";
            } else if (e instanceof JsonProcessingException json) {
                cause = json.getOriginalMessage();
            } else {
                cause = e.getMessage();
            }
            int at;
            if (e instanceof JsonProcessingException json && json.getLocation() != null) {
                at = json.getLocation().getLineNr();
            } else {
                at = line;
            }
            throw new BadInputException(name + ", line " + at + ": this is not JSON: " + cause);
        } catch (BadInputException e) {
            throw e.at(name + ", line " + line);
        }
    }

    static boolean isWhole(String line) {
        try {
            return new ObjectMapper().readTree(line) != null;
        } catch (JsonProcessingException e) {
            return false;
        }
    }

    /** Warns of each key that is ignored and may be a mistyped one, unless it has been seen before. */
    void checkKeys(Set<String> seen, Consumer<String> warn) {
        for (String key : values.keySet()) {
            boolean known = READ.contains(key) || PRINTED.contains(key) || Columns.TARGETS.contains(key);
            String meant = null;
            if (!known && seen.add(key)) {
                meant = Suggestions.closest(key, READ);
            }
            if (meant != null) {
                warn.accept("the key " + SafeText.quote(spelling(key)) + " is ignored; did you mean '"
                        + meant.replace("ackr", "ack_r")
                                .replace("callt", "call_t")
                                .replace("oid", "o_id") + "'?");
            }
        }
    }

    private String spelling(String key) {
        return spellings.getOrDefault(key, key);
    }

    private String status() {
        return string("status", "").toLowerCase(Locale.ROOT);
    }

    /** Whether an earlier run has seen to it. */
    boolean isDone() {
        return Set.of("delivered", "sent", "queued", "held", "folded").contains(status());
    }

    /** Whether an earlier run failed with it. */
    boolean isEarlier() {
        return Set.of("not_sent", "unconfirmed", "unreachable", "rejected", "expired", "cancelled")
                .contains(status());
    }

    /** The number of rows in its run, or 0. */
    int total() {
        if ((isDone() || isEarlier()) && values.containsKey("total")) {
            return number("total", Targets.LIMIT);
        }
        return 0;
    }

    String target() {
        String key = Columns.target(List.copyOf(values.keySet()), this::spelling);
        return key == null ? "" : Table.id(string(key, "").strip());
    }

    boolean isGroup() {
        return flag("group", false) || Columns.isGroupCall(string("calltype", ""));
    }

    /** A row of an earlier run says all that was asked, so this run's options add nothing to it. */
    Draft draft(Draft options) {
        Draft defaults = isEarlier() ? Draft.of("", "", Format.MOTOROLA) : options;
        boolean numbered = isEarlier() && !status().equals("rejected") && values.containsKey("seq");
        Integer seq = null;
        if (numbered) {
            seq = number("seq", 31);
        }
        return new Draft(
                string("text", string("message", "")),
                string("subject", defaults.subject()),
                string("address", defaults.address()),
                flag("bigendian", false)
                        ? Format.DMR_STANDARD_BE
                        : Format.parse(string("format", Choices.name(defaults.format()))),
                values.containsKey("format") || defaults.formatChosen(),
                Choices.named(Service.values(), string("service", Choices.name(defaults.service()))),
                flag("ackrequested", options.ack()),
                seq,
                isEarlier() && values.containsKey("attempts"));
    }

    private boolean flag(String key, boolean fallback) {
        return Choices.named(new Boolean[] {true, false}, string(key, Boolean.toString(fallback)));
    }

    private int number(String key, int most) {
        String value = string(key, "");
        if (!value.matches("\\d{1,9}") || Integer.parseInt(value) > most) {
            throw new BadInputException("'" + key + "' is " + SafeText.quote(value) + ", and should be 0 to " + most);
        }
        return Integer.parseInt(value);
    }

    private String string(String key, String fallback) {
        JsonNode value = values.get(key);
        if (value != null && value.isContainerNode()) {
            throw new BadInputException(
                    "'" + key + "' is " + SafeText.quote(value.toString()) + ", and should be one value");
        }
        return value == null ? fallback : value.asText();
    }
}

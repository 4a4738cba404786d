package tms.message;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import tms.protocol.Service;
import tms.text.BadInputException;
import tms.text.Choices;
import tms.text.Safe;

/** Reads messages from JSON Lines, such as the output of an earlier run. */
final class JsonRows {
    private final Map<String, JsonNode> row = new HashMap<>();

    private JsonRows(JsonNode node) {
        if (!node.isObject()) {
            throw new BadInputException(
                    Safe.quote(node.toString()) + " is not an object such as {\"to\": 1234, \"text\": \"Hi\"}");
        }
        node.properties().forEach(field -> {
            if (!field.getValue().isNull()) {
                row.put(field.getKey().toLowerCase(Locale.ROOT).replaceAll("[ _]", ""), field.getValue());
            }
        });
    }

    static MessageFile.Count read(String name, String text, Draft defaults, BiConsumer<String, Draft> sink) {
        int rows = 0;
        int done = 0;
        int line = 1;
        try (JsonParser parser =
                new ObjectMapper().createParser(text).enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token == JsonToken.START_ARRAY || token == JsonToken.END_ARRAY) {
                    continue;
                }
                line = parser.currentTokenLocation().getLineNr();
                var row = new JsonRows(parser.readValueAsTree());
                rows++;
                if (Set.of("delivered", "sent").contains(row.status())) {
                    done++;
                } else {
                    sink.accept(row.target(), row.draft(defaults));
                }
            }
        } catch (IOException e) {
            String cause = e instanceof JsonProcessingException json ? json.getOriginalMessage() : e.getMessage();
            int at = e instanceof JsonProcessingException json && json.getLocation() != null
                    ? json.getLocation().getLineNr()
                    : line;
            throw new BadInputException(name + ", line " + at + ": this is not JSON: " + cause);
        } catch (BadInputException e) {
            throw e.at(name + ", line " + line);
        }
        return new MessageFile.Count(rows, done, 0);
    }

    private String status() {
        return string("", "status").toLowerCase(Locale.ROOT);
    }

    private String target() {
        String target = Table.id(string("", "target", "to", "radioid", "id").strip());
        boolean group = !row.containsKey("target") && flag("group", false);
        return group && !target.isEmpty() && target.indexOf(':') < 0 ? "tg:" + target : target;
    }

    /** A row of an earlier run says all that was asked, so this run's options add nothing to it. */
    private Draft draft(Draft options) {
        boolean earlier =
                Set.of("not_sent", "unconfirmed", "unreachable", "rejected").contains(status());
        Draft defaults = earlier ? Draft.of("", "", Format.MOTOROLA) : options;
        boolean numbered = earlier && !status().equals("rejected") && row.containsKey("seq");
        return new Draft(
                string("", "text", "message"),
                string(defaults.subject(), "subject"),
                string(defaults.address(), "address"),
                Choices.named(Format.values(), string(Choices.name(defaults.format()), "format")),
                Choices.named(Service.values(), string(Choices.name(defaults.service()), "service")),
                flag("ackrequested", options.ack()),
                numbered ? number("seq", 31) : null,
                earlier && row.containsKey("attempts"));
    }

    private boolean flag(String key, boolean fallback) {
        return Choices.named(new Boolean[] {true, false}, string(Boolean.toString(fallback), key));
    }

    private int number(String key, int most) {
        String value = string("", key);
        if (!value.matches("\\d{1,9}") || Integer.parseInt(value) > most) {
            throw new BadInputException("'" + key + "' is " + Safe.quote(value) + ", and should be 0 to " + most);
        }
        return Integer.parseInt(value);
    }

    private String string(String fallback, String... keys) {
        for (String key : keys) {
            JsonNode value = row.get(key);
            if (value != null && value.isContainerNode()) {
                throw new BadInputException(
                        "'" + key + "' is " + Safe.quote(value.toString()) + ", and should be one value");
            } else if (value != null) {
                return value.asText();
            }
        }
        return fallback;
    }
}

package tms.sender;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.util.Locale;
import java.util.function.Consumer;

/**
 * Reads JSON of any size into a tree of bounded size, since no radio can show what is past the bounds. Names are put in lower
 * case, and each value is kept as the text that was written.
 */
final class JsonTree {
    private static final int MOST_ELEMENTS = 1000;
    static final int MOST_FIELDS = 25_000;

    /** Once the tree has about this many bytes, only the values of the outer level are still taken. */
    private static final int ENOUGH = 2 << 20;

    private static final int BYTES_OF_NODE = 100;

    /** Templates and scripts write JSON by hand. */
    private static final JsonFactory LENIENT = JsonFactory.builder()
            .enable(
                    JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS,
                    JsonReadFeature.ALLOW_BACKSLASH_ESCAPING_ANY_CHARACTER)
            .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES, JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES)
            .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(Document.MAX_DEPTH)
                    .build())
            .build();

    private final JsonParser parser;
    private int size;

    private JsonTree(JsonParser parser) {
        this.parser = parser;
    }

    /** Values that follow each other, as in JSON Lines, become a list. */
    static JsonNode read(Reader json) throws IOException {
        try (JsonParser parser = LENIENT.createParser(json)) {
            JsonNode values = new JsonTree(parser).fill(JsonNodeFactory.instance.arrayNode(), 0);
            return values.size() > 1 ? values : values.path(0);
        }
    }

    /** Passes on every element of a list in the outer object, and holds only one at a time. */
    static void forEach(Reader json, String list, Consumer<JsonNode> action) throws IOException {
        try (JsonParser parser = LENIENT.createParser(json)) {
            parser.nextToken();
            while (parser.nextToken() == JsonToken.FIELD_NAME) {
                boolean isList =
                        parser.nextToken() == JsonToken.START_ARRAY && list.equalsIgnoreCase(parser.currentName());
                while (isList && parser.nextToken() != JsonToken.END_ARRAY) {
                    action.accept(new JsonTree(parser).value(1));
                }
                parser.skipChildren();
            }
        }
    }

    private JsonNode value(int depth) throws IOException {
        size += BYTES_OF_NODE;
        if (parser.currentToken().isStructStart()) {
            JsonNodeFactory nodes = JsonNodeFactory.instance;
            return fill(parser.isExpectedStartArrayToken() ? nodes.arrayNode() : nodes.objectNode(), depth);
        }
        // The parser holds a long string in pieces, and joining them would take as much memory again, twice.
        var start = new StringWriter() {
            @Override
            public void write(char[] piece, int from, int length) {
                int room = Math.max(0, Phrases.LONGEST - getBuffer().length());
                super.write(piece, from, Math.min(length, room));
            }
        };
        parser.getText(start);
        size += start.getBuffer().length();
        return TextNode.valueOf(start.toString());
    }

    private JsonNode fill(JsonNode container, int depth) throws IOException {
        for (JsonToken token = parser.nextValue(); token != null && !token.isStructEnd(); token = parser.nextValue()) {
            boolean hasRoom = container.size() < (container.isArray() ? MOST_ELEMENTS : MOST_FIELDS)
                    && (size < ENOUGH || (depth == 1 && token.isScalarValue()));
            if (!hasRoom || token == JsonToken.VALUE_NULL) {
                parser.skipChildren();
            } else if (container instanceof ObjectNode object) {
                size += parser.currentName().length();
                object.putIfAbsent(parser.currentName().toLowerCase(Locale.ROOT), value(depth + 1));
            } else {
                ((ArrayNode) container).add(value(depth + 1));
            }
        }
        return container;
    }
}

package tms.sender;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jsoup.nodes.Element;
import org.jsoup.parser.Parser;
import org.jsoup.parser.StreamParser;
import org.jspecify.annotations.Nullable;
import tms.strings.BadInputException;

/** Reads JSON, XML and forms into one kind of tree, in which the case of a name does not matter. */
public final class Documents {
    /** Real notifications nest a handful deep. */
    static final int MAX_DEPTH = 64;

    private static final int MAX_ELEMENTS = 20_000;
    private static final Pattern JSON_START = Pattern.compile(
            "\\s*+(?:\\[\\s*+)?\\{\\s*+(?:[\"'}]|\\w++\\s*+:\\s*+[\"'])|\\s*+\\[\\s*+\"[^\"]*+\"\\s*+(?:,|]\\s*+$)");
    private static final Pattern XML_START = Pattern.compile("\\s*+(?:<\\?xml\\b|<([A-Za-z][\\w:.-]{0,100}+)[\\s>])");
    private static final Pattern MESSAGE_START = Pattern.compile("(?i)\"(message|text|msg|content)\"\\s*+:\\s*+\"");
    private static final Pattern VALUE_END = Pattern.compile("\"\\s*+(?:,\\s*+\"\\w++\"\\s*+:|}\\s*+$)");

    private Documents() {}

    /** Whether a text starts as JSON does. "[Gate] open" and "{3} pumps" do not. */
    public static boolean looksLikeJson(String text) {
        return JSON_START.matcher(text).lookingAt();
    }

    /** Templates and scripts write JSON by hand, so a raw line break, a stray backslash or a quote in the message is put up with. */
    public static JsonNode json(String text) {
        try {
            return readValues(text);
        } catch (StreamConstraintsException e) {
            throw new BadInputException(
                    "the JSON is nested more than " + MAX_DEPTH + " deep, or has an overlong name or number");
        } catch (JsonProcessingException e) {
            Matcher start = MESSAGE_START.matcher(text);
            Matcher end = VALUE_END.matcher(text);
            if (start.find() && end.find(start.end())) {
                return of(Map.of(start.group(1), text.substring(start.end(), end.start())));
            }
            // Jackson's brackets hold advice on its own settings.
            throw new BadInputException("the body is not valid JSON: "
                    + e.getOriginalMessage().replaceFirst(" \\((?:start marker|for \\w+ starting) at .*", ""));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Values that follow each other, as in JSON Lines, become a list. */
    private static JsonNode readValues(String text) throws IOException {
        ArrayNode values = JsonNodeFactory.instance.arrayNode();
        try (JsonParser parser = Json.READER.createParser(text)) {
            while (parser.nextToken() != null) {
                values.add(Json.READER.<JsonNode>readTree(parser));
            }
        }
        return values.size() > 1 ? values : values.path(0);
    }

    /** Whether a text is one XML element, other than HTML's. "<5 bar" is none. */
    public static boolean looksLikeXml(String text) {
        Matcher start = XML_START.matcher(text);
        if (!start.lookingAt()) {
            return false;
        }
        String root = start.group(1);
        if (root == null) {
            return !text.contains("<html");
        }
        String rest = text.stripTrailing();
        boolean closesItself = rest.endsWith("/>") && rest.indexOf('>') == rest.length() - 1 && rest.contains("=");
        return !Cleaner.isHtmlTag(root) && (closesItself || rest.endsWith("</" + root + ">"));
    }

    /** The parser knows no external entities, so a document can read no file. */
    public static JsonNode xml(String text) {
        try (var parser = new StreamParser(Parser.xmlParser()).parse(text, "")) {
            Iterator<Element> elements = parser.iterator();
            for (int count = 0; count < MAX_ELEMENTS && elements.hasNext(); count++) {
                elements.next();
            }
            Element root = parser.document().firstElementChild();
            return root == null
                    ? of(Map.of())
                    : JsonNodeFactory.instance.objectNode().set(localName(root), tree(root, 0));
        }
    }

    private static JsonNode tree(Element element, int depth) {
        if (depth > MAX_DEPTH) {
            throw new BadInputException("the XML is nested more than " + MAX_DEPTH + " deep");
        }
        ObjectNode node = JsonNodeFactory.instance.objectNode();
        element.attributes().forEach(attribute -> {
            if (!attribute.getKey().startsWith("xmlns")) {
                node.put(attribute.getKey(), attribute.getValue());
            }
        });
        element.children().forEach(child -> node.putIfAbsent(localName(child), tree(child, depth + 1)));
        if (node.isEmpty()) {
            return JsonNodeFactory.instance.textNode(element.text());
        }
        return element.ownText().isBlank() ? node : node.put("text", element.ownText());
    }

    private static String localName(Element element) {
        return element.tagName().substring(element.tagName().indexOf(':') + 1);
    }

    public static JsonNode of(Map<String, String> fields) {
        ObjectNode node = JsonNodeFactory.instance.objectNode();
        fields.forEach(node::put);
        return node;
    }

    /** An object's field, in any case; a missing node if there is none. */
    static JsonNode field(JsonNode node, String name) {
        if (node.has(name)) {
            return node.get(name);
        }
        return node.propertyStream()
                .filter(field -> field.getKey().equalsIgnoreCase(name))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(node.path(name));
    }

    /** The first of some fields that holds words or a number; empty if none does. */
    static String text(JsonNode node, String... names) {
        for (String name : names) {
            JsonNode value = field(node, name);
            if (value.isValueNode() && !value.asText("").isBlank()) {
                return value.asText();
            }
        }
        return "";
    }

    /** The value at a path such as {@code device.name} or {@code alerts[0].status}; null if there is none. */
    static @Nullable String at(JsonNode document, String path) {
        JsonNode node = document;
        for (String step : path.replace("]", "").split("[.\\[]", -1)) {
            node = node.isArray() && step.matches("\\d{1,9}") ? node.path(Integer.parseInt(step)) : field(node, step);
        }
        if (node.isArray() && node.valueStream().allMatch(JsonNode::isValueNode)) {
            return node.valueStream().map(JsonNode::asText).collect(Collectors.joining(", "));
        }
        return node.isValueNode() && !node.isNull() ? node.asText() : null;
    }

    /** Jackson's mapper takes long to load, and plain text does without it. */
    private static final class Json {
        static final ObjectMapper READER = new ObjectMapper(JsonFactory.builder()
                .enable(JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
                .enable(JsonReadFeature.ALLOW_BACKSLASH_ESCAPING_ANY_CHARACTER)
                .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
                .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES)
                .enable(JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES)
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(MAX_DEPTH)
                        .build())
                .build());
    }
}

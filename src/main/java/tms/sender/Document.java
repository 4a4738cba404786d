package tms.sender;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOSupplier;
import org.jsoup.nodes.Element;
import org.jsoup.parser.Parser;
import org.jspecify.annotations.Nullable;
import tms.strings.BadInputException;

/**
 * JSON, XML or a form, as one kind of tree: its names are in lower case, and its values are text.
 *
 * @param source opens the whole of JSON, which may have more than the tree has kept
 */
public record Document(JsonNode root, @Nullable IOSupplier<Reader> source) {
    /** Real notifications nest a handful deep. */
    static final int MAX_DEPTH = 64;

    private static final Pattern JSON_START = Pattern.compile(
            "\\s*+(?:\\[\\s*+)?\\{\\s*+(?:[\"'}]|\\w++\\s*+:\\s*+[\"'])|\\s*+\\[\\s*+\"[^\"]*+\"\\s*+(?:,|]\\s*+$)");
    private static final Pattern XML_START = Pattern.compile("\\s*+(?:<\\?xml\\b|<([A-Za-z][\\w:.-]{0,100}+)[\\s>])");
    private static final Pattern MESSAGE_START = Pattern.compile("(?i)\"(message|text|msg|content)\"\\s*+:\\s*+\"");
    private static final Pattern VALUE_END = Pattern.compile("\"\\s*+(?:,\\s*+\"\\w++\"\\s*+:|}\\s*+$)");

    /** The JSON or XML that a text is; null if it is neither. */
    public static @Nullable Document in(String text) {
        if (looksLikeJson(text)) {
            return json(text);
        }
        return looksLikeXml(text) ? xml(text) : null;
    }

    /** Whether a text starts as JSON does. "[Gate] open" and "{3} pumps" do not. */
    public static boolean looksLikeJson(String text) {
        return JSON_START.matcher(text).lookingAt();
    }

    public static Document json(String text) {
        return json(text, () -> new StringReader(text));
    }

    /** Scripts leave the quotes in a message unescaped. Such a message is sought in the start of the source. */
    public static Document json(String start, IOSupplier<Reader> source) {
        try {
            return new Document(JsonTree.read(source.get()), source);
        } catch (StreamConstraintsException e) {
            throw new BadInputException(
                    "the JSON is nested more than " + MAX_DEPTH + " deep, or has an overlong name or number");
        } catch (JsonProcessingException e) {
            Matcher message = MESSAGE_START.matcher(start);
            Matcher end = VALUE_END.matcher(start);
            if (message.find() && end.find(message.end())) {
                String words = start.substring(message.end(), end.start());
                String bare = words.replace("\\\"", "\"");
                String escaped = bare.replace("\"", "\\\"");
                String mended = start.substring(0, message.end()) + escaped + start.substring(end.start());
                return escaped.equals(words) ? of(Map.of("message", bare)) : json(mended);
            }
            // Jackson's brackets hold advice on its own settings, and the token is a word of the text.
            throw new BadInputException("the body is not valid JSON: "
                    + e.getOriginalMessage()
                            .replaceFirst("(?s) \\((?:start marker|for \\w+ starting) at .*|(?<=token) '.*", ""));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Whether a text is one XML element, other than HTML's. "&lt;5 bar" is none. */
    private static boolean looksLikeXml(String text) {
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
    public static Document xml(String text) {
        return new Document(tree(HtmlText.parse(text, Parser.xmlParser()), 0), null);
    }

    /** Children of one name become a list. */
    private static JsonNode tree(Element element, int depth) {
        if (depth > MAX_DEPTH) {
            throw new BadInputException("the XML is nested more than " + MAX_DEPTH + " deep");
        }
        ObjectNode node = JsonNodeFactory.instance.objectNode();
        element.attributes().asList().stream()
                .filter(attribute -> !attribute.getKey().startsWith("xmlns"))
                .forEach(attribute -> node.put(attribute.getKey().toLowerCase(Locale.ROOT), attribute.getValue()));
        Map<String, ArrayNode> children = new LinkedHashMap<>();
        for (Element child : element.children()) {
            children.computeIfAbsent(child.normalName().replaceFirst(".*:", ""), name -> node.arrayNode())
                    .add(tree(child, depth + 1));
        }
        children.forEach((name, all) -> node.set(name, all.size() == 1 ? all.get(0) : all));
        if (node.isEmpty()) {
            return node.textNode(element.text());
        }
        return element.ownText().isBlank() ? node : node.put("text", element.ownText());
    }

    /** The names are in lower case. */
    public static Document of(Map<String, String> fields) {
        ObjectNode root = JsonNodeFactory.instance.objectNode();
        fields.entrySet().stream()
                .limit(JsonTree.MOST_FIELDS)
                .forEach(field -> root.put(field.getKey(), field.getValue()));
        return new Document(root, null);
    }

    public Document without(String field) {
        return root instanceof ObjectNode object
                ? new Document(object.deepCopy().without(field), source)
                : this;
    }

    /** The first of some fields that holds words; empty if none does. */
    public static String text(JsonNode node, String... names) {
        return Stream.of(names)
                .map(name -> node.path(name).asText())
                .filter(text -> !text.isBlank())
                .findFirst()
                .orElse("");
    }

    /** Passes on every element of a list in the outer object, however long it is. */
    void forEach(String list, Consumer<JsonNode> action) {
        if (source == null) {
            root.path(list).forEach(action);
            return;
        }
        try {
            JsonTree.forEach(source.get(), list, action);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The value at a path such as {@code device.name}, {@code alerts[0].status} or {@code body.address}; null if there is none. */
    @Nullable
    String at(String path) {
        JsonNode node = root;
        for (String step : path.toLowerCase(Locale.ROOT).replace("]", "").split("[.\\[]", -1)) {
            if (node.isTextual()) {
                return within(node.asText(), step);
            }
            node = node.isArray() && step.matches("\\d{1,9}") ? node.path(Integer.parseInt(step)) : node.path(step);
        }
        return valueOf(node);
    }

    /** A value may itself be JSON, or lines with labels. */
    private static @Nullable String within(String text, String name) {
        try {
            return looksLikeJson(text) ? json(text).at(name) : Templates.labelledLine(text, name);
        } catch (BadInputException e) {
            return null;
        }
    }

    /** A value, or a list of values between commas; null for anything else. */
    static @Nullable String valueOf(JsonNode node) {
        if (node.isArray() && node.valueStream().allMatch(JsonNode::isTextual)) {
            return Phrases.bounded(node.valueStream().map(JsonNode::asText).collect(Collectors.joining(", ")));
        }
        return node.isTextual() ? Phrases.bounded(node.asText()) : null;
    }
}

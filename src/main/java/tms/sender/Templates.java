package tms.sender;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.strings.BadInputException;
import tms.strings.SafeText;
import tms.strings.Template;

/** Fills the fields of a document into a line of text. A template has no logic, and what is filled in is not read again. */
public final class Templates {

    /** A field as ntfy, Go and Jinja write it. */
    private static final Pattern DOUBLE_BRACES = Pattern.compile("\\{\\{-?\\s?\\.?([^{}]{1,200}?)\\s?-?}}");

    /** A macro of Zabbix's, such as {HOST.NAME}. */
    private static final Pattern MACRO = Pattern.compile("\\{[A-Z]++(?:\\.[A-Z\\d]++){1,5}}");

    /** These may as well be quoted from a script's error, so beside other words they stay. */
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{[\\w.]{1,100}}|\\{%[^{}]{1,200}%}");

    private static final String MISSING = "?";

    private Templates() {}

    /** Returns null if the document has none of the template's fields. */
    static @Nullable String fill(String name, String line, JsonNode document, Consumer<String> warn) {
        var template = new Template(line);
        List<String> missing = template.unknownFields(field -> Documents.at(document, field));
        if (!missing.isEmpty()) {
            warn.accept("the template " + SafeText.quote(name) + " has no value for " + String.join(", ", missing));
        }
        return !missing.isEmpty() && missing.equals(template.fields())
                ? null
                : template.fill(field -> Documents.at(document, field));
    }

    /** Fills what the sender has left to the receiver, as far as the document has it. */
    static String fillDoubleBraces(String text, JsonNode document) {
        var out = new StringBuilder();
        Matcher field = DOUBLE_BRACES.matcher(Phrases.bounded(text));
        while (out.length() < Phrases.LONGEST && field.find()) {
            field.appendReplacement(
                    out,
                    Matcher.quoteReplacement(requireNonNullElse(
                            Documents.at(document, field.group(1).strip()), field.group())));
        }
        return field.appendTail(out).toString();
    }

    /** Throws if a text is nothing but fields that nobody has filled. Otherwise it goes out, with a mark in their place. */
    static String withoutUnfilled(String text, Consumer<String> warn) {
        if (!text.contains("{")) {
            return text;
        }
        String marked =
                MACRO.matcher(DOUBLE_BRACES.matcher(text).replaceAll(MISSING)).replaceAll(MISSING);
        String rest = VARIABLE.matcher(marked).replaceAll("");
        if (!rest.equals(text) && rest.codePoints().noneMatch(Character::isLetterOrDigit)) {
            throw new BadInputException(
                    "the text is a template that the sender has not filled in: " + SafeText.quote(text));
        }
        if (!marked.equals(text)) {
            warn.accept("the sender has left fields of a template unfilled: " + SafeText.quote(text));
        }
        return marked;
    }
}

package tms.sender;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tms.strings.BadInputException;
import tms.strings.SafeText;
import tms.strings.Template;

/** Fills in the user's templates, and what a sender has left unfilled of its own. The lines are by their names in lower case. */
record Templates(Map<String, String> lines, Consumer<String> warn) {
    /** A configuration's line may have quotes around it and a comment after it. "Door #{n}" has none. */
    private static final Pattern QUOTED = Pattern.compile("([\"'])((?:(?!\\1).)*+)\\1\\s*+(?:[#;].*)?");

    private static final Pattern COMMENT = Pattern.compile("\\s++#(?![\\d{]| ?\\{).*");

    /** A field as ntfy, Go and Jinja write it. */
    private static final Pattern DOUBLE_BRACES = Pattern.compile("\\{\\{-?\\s?\\.?([^{}]{1,200}?)\\s?-?}}");

    /** A macro of Zabbix's, such as {HOST.NAME}. */
    private static final Pattern MACRO = Pattern.compile("\\{[A-Z]++(?:\\.[A-Z\\d]++){1,5}}");

    /** These may as well be quoted from a script's error, so beside other words they stay. */
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{[\\w.]{1,100}}|\\{%[^{}]{1,200}%}");

    /** Puts a template in place of the usual words. They follow it if a field is missing, so the alarm loses nothing. */
    Notification apply(String name, Document document, Notification usual) {
        String line = lines.get(name.toLowerCase(Locale.ROOT));
        Matcher quoted = QUOTED.matcher(requireNonNullElse(line, ""));
        var template = new Template(
                quoted.matches()
                        ? quoted.group(2)
                        : COMMENT.matcher(requireNonNullElse(line, "")).replaceFirst(""));
        List<String> missing = template.unknownFields(document::at);
        if (line == null) {
            warn.accept("there is no template." + SafeText.line(name) + " in the configuration");
        } else if (!missing.isEmpty()) {
            warn.accept("the template " + SafeText.quote(name) + " has no value for " + String.join(", ", missing));
        }
        if (template.text().isBlank() || (!missing.isEmpty() && missing.equals(template.fields()))) {
            return usual.words().isEmpty() ? usual.withWords("", "Alarm (" + name + ")") : usual;
        }

        String text = template.fill(document::at);
        boolean isWhole = missing.isEmpty() || Phrases.says(text, usual.words());
        return usual.withWords("", isWhole ? text : text + "\n" + usual.words())
                .identifiedAs("template", usual.state(), usual.key());
    }

    /** The value of a line such as "Address: Lerchenweg 18". A table has no colon, and a form may have the value below. */
    static @Nullable String labelledLine(String text, String label) {
        String start = "(?imu)^[\\h*>-]*+" + Pattern.quote(label);
        return Stream.of("[\\h.*]*+[:=][\\h*]*+(\\S.*)", "[\\h.*:]*+\\n([^:\\n]++)$", "[\\h.]++([^:\\n]++)$")
                .flatMap(value -> Pattern.compile(start + value).matcher(text).results())
                .map(line -> line.group(1).strip())
                .findFirst()
                .orElse(null);
    }

    /** Fills what the sender has left to the receiver, as far as the document has it. */
    static Notification fillDoubleBraces(Notification given, Document document) {
        return given.withWords(fillDoubleBraces(given.title(), document), fillDoubleBraces(given.body(), document));
    }

    private static String fillDoubleBraces(String text, Document document) {
        var out = new StringBuilder();
        Matcher field = DOUBLE_BRACES.matcher(text);
        while (out.length() < Phrases.LONGEST && field.find()) {
            field.appendReplacement(
                    out,
                    Matcher.quoteReplacement(
                            requireNonNullElse(document.at(field.group(1).strip()), field.group())));
        }
        return field.appendTail(out).toString();
    }

    /** Throws if a text is nothing but fields that nobody has filled. Otherwise it goes out, with a mark in their place. */
    String withoutUnfilled(String text) {
        String marked =
                MACRO.matcher(DOUBLE_BRACES.matcher(text).replaceAll("?")).replaceAll("?");
        String rest = VARIABLE.matcher(marked).replaceAll("");
        if (!rest.equals(text) && rest.codePoints().noneMatch(Character::isLetterOrDigit)) {
            throw new BadInputException(
                    "the text is a template that the sender has not filled in: " + SafeText.quote(text));
        }
        if (!marked.equals(text)) {
            warn.accept("the sender has left fields of a template unfilled");
        }
        return marked;
    }
}

package tms.http.route;

import static java.util.Objects.requireNonNullElse;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tms.alarm.Expectation;
import tms.alarm.QuestionDefaults;
import tms.http.server.Form;
import tms.http.webhook.AlarmRequest;
import tms.message.Composer;
import tms.option.Times;
import tms.option.Values;
import tms.protocol.Service;
import tms.sender.AlarmFields;
import tms.strings.BadInputException;
import tms.strings.SafeText;
import tms.strings.Suggestions;
import tms.strings.Template;
import tms.strings.TextFile;

/** The keys that an alarm's query may have. Nobody reads a machine's replies, so a key that is nearly right is obeyed. */
final class QueryKeys {
    /** The keys for which a near miss is obeyed, if its value is of this kind. */
    private static final Map<String, Values.Kind<?>> OBEYED = new TreeMap<>(Map.ofEntries(
            Map.entry("ask", Times.duration()),
            Map.entry("expect", (Values.Kind<Expectation>) text -> Expectation.parse(text, true)),
            Map.entry("rounds", Values.number(1, QuestionDefaults.MOST_ROUNDS)),
            Map.entry("updates", Values.flag()),
            Map.entry("everyone", Values.flag()),
            Map.entry("via", Values.text()),
            Map.entry("key", Values.key()),
            Map.entry("cool-down", Times.durationOrOff()),
            Map.entry("expires", Times.duration()),
            Map.entry("stamp", Values.flag()),
            Map.entry("max-parts", Values.number(1, Composer.Changes.MOST_PARTS)),
            Map.entry("service", Values.oneOf(Service.values())),
            Map.entry("format", Values.format()),
            Map.entry("dry-run", Values.flag()),
            Map.entry("charset", (Values.Kind<Charset>) TextFile::charset),
            Map.entry("template", Values.text()),
            Map.entry("priority", Values.text()),
            Map.entry("message", Values.text()),
            Map.entry("title", Values.text())));

    /** A guess must not end an alarm. */
    private static final List<String> NEVER_GUESSED = List.of("resolved", "token");

    /** The parameters of other services that mean nothing to a radio. */
    private static final Set<String> FOREIGN = Set.of(
            "click",
            "icon",
            "actions",
            "attach",
            "email",
            "cache",
            "firebase",
            "auth",
            "wait",
            "up",
            "unifiedpush",
            "heartbeat",
            "monitor");

    private static final Pattern TRIAL = Pattern.compile("dry|sim(?:ulat(?:e|ion))?|test(?:ing|mode)?|trial");
    private static final Pattern YES = Pattern.compile("(?i)|true|yes|on|1");
    private static final int MOST_WARNINGS = 5;

    private QueryKeys() {}

    /** Whether a query asks for a trial in any words, so that no alarm is lost if it is refused. */
    static boolean isTrial(Form query) {
        return query.fields().entrySet().stream()
                .anyMatch(field -> saysYes(field.getValue())
                        && (namesTrial(field.getKey()) || "dry-run".equals(meantBy(field.getKey()))));
    }

    /**
     * The query with its near misses put right. Throws if it asks for a trial that does not exist.
     *
     * @param templates by their names; the fields of one that the query names are no options
     */
    static Form corrected(Form query, Map<String, String> templates, Consumer<String> warn) {
        String template =
                templates.get(requireNonNullElse(query.get("template"), "").toLowerCase(Locale.ROOT));
        Map<String, String> fields = new LinkedHashMap<>(query.fields());
        List<String> warnings = new ArrayList<>();
        List<String> ofTemplate = new Template(requireNonNullElse(template, "").toLowerCase(Locale.ROOT)).fields();
        query.fields().forEach((key, value) -> {
            if (namesTrial(key) && saysYes(value)) {
                throw new BadInputException(
                        "there is no option " + key + ", and nothing was sent; for a trial, write dry-run=true");
            }
            if (isKnown(key) || ofTemplate.contains(key)) {
                return;
            }

            String meant = meantBy(key);
            boolean namesNoTemplate =
                    "template".equals(meant) && !templates.containsKey(value.toLowerCase(Locale.ROOT));
            if (meant != null
                    && !namesNoTemplate
                    && isObeyed(meant, value, query)
                    && fields.putIfAbsent(meant, value) == null) {
                warnings.add("the option " + SafeText.quote(key) + " is taken for " + meant);
            } else if (meant != null || template == null) {
                warnings.add("the option " + SafeText.quote(key) + " is unknown, and ignored"
                        + (meant == null ? "" : "; did you mean " + meant + "?"));
            }
        });
        warnings.stream().limit(MOST_WARNINGS).forEach(warn);
        return new Form(fields);
    }

    private static boolean isKnown(String key) {
        return OBEYED.containsKey(key)
                || NEVER_GUESSED.contains(key)
                || FOREIGN.contains(key)
                || AlarmRequest.PARAMETERS.contains(key)
                || AlarmFields.knows(key);
    }

    private static boolean namesTrial(String key) {
        return TRIAL.matcher(Suggestions.letters(key)).matches();
    }

    static boolean saysYes(String value) {
        return YES.matcher(value).matches();
    }

    /** A key such as "message_id" is some other program's, and no slip. */
    private static @Nullable String meantBy(String key) {
        return key.endsWith("id")
                ? null
                : Suggestions.closest(
                        key,
                        Stream.concat(NEVER_GUESSED.stream(), OBEYED.keySet().stream())
                                .toList());
    }

    /** Whoever misspells a trial must not transmit, so there a value that does not fit is refused, as under the right name. */
    private static boolean isObeyed(String key, String value, Form query) {
        Values.Kind<?> kind = OBEYED.get(key);
        if (kind == null || (key.equals("expect") && query.get("ask") == null)) {
            return false;
        }
        try {
            kind.parseForAlarm(value);
            return true;
        } catch (BadInputException e) {
            return key.equals("dry-run") || (key.equals("ask") && saysYes(value));
        }
    }
}

package tms.http.route;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tms.alarm.Alarm;
import tms.alarm.AlarmOrder;
import tms.alarm.Expectation;
import tms.alarm.NewQuestion;
import tms.alarm.QuestionDefaults;
import tms.http.server.Token;
import tms.http.webhook.AlarmRequest;
import tms.message.Composer;
import tms.message.Contacts;
import tms.message.Draft;
import tms.option.Times;
import tms.option.Values;
import tms.outbox.QueueOptions;
import tms.protocol.Service;
import tms.request.Fleet;
import tms.request.RequestFactory;
import tms.strings.BadInputException;
import tms.strings.SafeText;
import tms.strings.Suggestions;

/** What a request's query says about its alarm. */
final class PublishOptions {
    private static final List<String> OWN = List.of(
            "ask",
            "expect",
            "rounds",
            "updates",
            "key",
            "resolved",
            "cool-down",
            "expires",
            "stamp",
            "max-parts",
            "service",
            "format",
            "dry-run",
            "token");

    /** The parameters of ntfy and Discord that mean nothing to a radio. */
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

    private static final int MOST_WARNINGS = 5;

    private final Query query;
    private final ApiSettings settings;

    PublishOptions(Query query, ApiSettings settings) {
        this.query = query;
        this.settings = settings;
    }

    /** With a template, any key may be one of its fields. */
    void warnOfUnknownKeys() {
        List<String> known =
                Stream.concat(OWN.stream(), AlarmRequest.PARAMETERS.stream()).toList();
        query.form().fields().keySet().stream()
                .filter(key -> !known.contains(key) && !FOREIGN.contains(key))
                .limit(MOST_WARNINGS)
                .forEach(key -> {
                    String meant = Suggestions.closestOfAnyLength(key, OWN);
                    meant = meant == null ? Suggestions.closest(key, known) : meant;
                    if (meant != null || !query.has("template")) {
                        // A token that was given without its name must not reach the log.
                        String shown = key.length() < Token.SHORTEST ? SafeText.quote(key) : "with a long name";
                        query.warn()
                                .accept("the option " + shown + " is unknown, and ignored"
                                        + (meant == null ? "" : "; did you mean " + meant + "?"));
                    }
                });
    }

    /** Whoever misspells a trial must not transmit. */
    boolean isDryRun() {
        return Stream.of("dry-run", "dry_run", "dryrun")
                .anyMatch(key -> query.get(key, Values.flag()).orElse(false));
    }

    Alarm applyTo(Alarm alarm) {
        return alarm.with(
                query.get("key", Values.key()).orElse(null),
                query.getOrWarn("resolved", Values.flag()).orElse(false));
    }

    AlarmOrder.Settings delivery(Contacts contacts) {
        ApiSettings.Composing composing = settings.composing();
        NewQuestion.Rules question = question();
        boolean stamped = query.get("stamp", Values.flag()).orElse(false);
        Duration life = query.get("expires", Times.duration())
                .orElse(
                        question == null
                                ? QueueOptions.DEFAULT_LIFE
                                : composing.questions().life());
        Duration coolDown = query.getOrWarn("cool-down", Times.durationOrOff()).orElse(composing.coolDown());
        int maxParts = query.get("max-parts", Values.number(1, Composer.Changes.MOST_PARTS))
                .orElse(Alarm.DEFAULT_MAX_PARTS);
        var requests = new RequestFactory(
                settings.config(),
                composing.via(),
                composing.policy(),
                new Fleet(contacts, settings.config().network(), settings.folder()));
        Service service = query.get("service", Values.oneOf(Service.values())).orElse(Service.NORMAL);
        if (service != Service.NORMAL && !requests.hasServices()) {
            query.warn().accept("a hotspot has only the normal service");
        }
        Draft draft = composing.draft().withService(service);
        return new AlarmOrder.Settings(
                query.getOrWarn("format", Values.format())
                        .map(draft::withChosenFormat)
                        .orElse(draft),
                new Composer(composing.limits(), query.warn()).with(Composer.Changes.of(maxParts, stamped)),
                requests,
                new QueueOptions(life, null, stamped, settings.history(), coolDown.isZero() ? null : coolDown),
                question);
    }

    private NewQuestion.@Nullable Rules question() {
        NewQuestion.Rules defaults = settings.composing().questions().rules();
        Optional<Expectation> expect = query.get("expect", words -> Expectation.parse(words, true));
        if (!query.has("ask")) {
            if (expect.isPresent()) {
                throw new BadInputException("expect means nothing without ask, as in ask=5m");
            }
            Stream.of("rounds", "updates")
                    .filter(query::has)
                    .forEach(key -> query.warn().accept(key + " means nothing without ask, as in ask=5m"));
            return null;
        }
        boolean namesNoTime = String.valueOf(query.form().get("ask")).matches("|true|yes|on");
        Duration wait = namesNoTime
                ? defaults.answerWait()
                : query.get("ask", Times.duration()).orElseThrow();
        return new NewQuestion.Rules(
                expect.orElse(defaults.expect()),
                wait,
                query.getOrWarn("rounds", Values.number(1, QuestionDefaults.MOST_ROUNDS))
                        .orElse(defaults.rounds()),
                query.getOrWarn("updates", Values.flag()).orElse(defaults.updates()));
    }
}

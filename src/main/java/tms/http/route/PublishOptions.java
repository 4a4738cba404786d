package tms.http.route;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tms.alarm.Alarm;
import tms.alarm.AlarmSettings;
import tms.alarm.Expectation;
import tms.alarm.NewQuestion;
import tms.alarm.QuestionDefaults;
import tms.message.Composer;
import tms.message.Contacts;
import tms.message.Draft;
import tms.option.Times;
import tms.option.Values;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.request.Fleet;
import tms.request.RequestFactory;
import tms.strings.BadInputException;

/** What a request's query says about its alarm. */
final class PublishOptions {

    private final Query query;
    private final ApiSettings settings;

    PublishOptions(Query query, ApiSettings settings) {
        this.query = query;
        this.settings = settings;
    }

    boolean isDryRun() {
        return query.get("dry-run", Values.flag()).orElse(false);
    }

    Alarm applyTo(Alarm alarm) {
        return alarm.with(
                query.get("key", Values.key()).orElse(null),
                query.getOrWarn("resolved", Values.flag()).orElse(false));
    }

    /** The warnings about the words quote them, and so go elsewhere than the others. */
    AlarmSettings delivery(Contacts contacts, Consumer<String> warnOfWords) {
        ApiSettings.Composing composing = settings.composing();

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
        Draft chosen = query.getOrWarn("format", Values.format())
                .map(draft::withChosenFormat)
                .orElse(draft);
        var delivery = new AlarmSettings(
                        chosen, new Composer(composing.limits(), warnOfWords), requests, settings.history())
                .life(query.get("expires", Times.duration()).orElse(null))
                .coolDown(query.getOrWarn("cool-down", Times.durationOrOff()).orElse(composing.coolDown()))
                .maxParts(query.get("max-parts", Values.number(1, Composer.Changes.MOST_PARTS))
                        .orElse(Alarm.DEFAULT_MAX_PARTS))
                .stamped(query.get("stamp", Values.flag()).orElse(false));
        NewQuestion.Rules question = question(contacts);
        return question == null
                ? delivery
                : delivery.asking(question, composing.questions().life());
    }

    private NewQuestion.@Nullable Rules question(Contacts contacts) {
        boolean everyone = query.get("everyone", Values.flag()).orElse(false);
        NewQuestion.Rules defaults = settings.composing().questions().rules();
        Optional<Expectation> expect = query.get("expect", words -> Expectation.parse(words, true));
        if (!query.has("ask") && !everyone) {
            if (expect.isPresent()) {
                throw new BadInputException("expect means nothing without ask, as in ask=5m");
            }
            Stream.of("rounds", "updates", "via")
                    .filter(query::has)
                    .forEach(key -> query.warn().accept(key + " means nothing without ask, as in ask=5m"));
            return null;
        }
        boolean namesNoTime = QueryKeys.saysYes(String.valueOf(query.form().get("ask")));
        Duration usualWait = everyone ? QuestionDefaults.ROLL_CALL_WAIT : defaults.answerWait();
        Duration wait =
                namesNoTime ? usualWait : query.get("ask", Times.duration()).orElse(usualWait);
        // A roll call whose talkgroup is wrong is still made, privately.
        Target via = query.getOrWarn("via", name -> requireNonNull(QuestionDefaults.via(name, contacts)))
                .orElse(null);
        if (via != null && !everyone) {
            query.warn().accept("via means nothing without everyone=true");
        }
        return new NewQuestion.Rules(
                expect.orElse(defaults.expect()),
                wait,
                query.getOrWarn("rounds", Values.number(1, QuestionDefaults.MOST_ROUNDS))
                        .orElse(defaults.rounds()),
                query.getOrWarn("updates", Values.flag()).orElse(defaults.updates()),
                everyone,
                everyone ? via : null);
    }
}

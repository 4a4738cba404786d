package tms.http.route;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.HexFormat;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tms.feature.alarm.Alarm;
import tms.feature.outbox.QueueOptions;
import tms.feature.question.Expectation;
import tms.feature.question.NewQuestion;
import tms.input.Values;
import tms.link.LinkConfig;
import tms.link.homebrew.HomebrewConfig;
import tms.message.Composer;
import tms.message.Draft;
import tms.protocol.Service;
import tms.strings.BadInputException;
import tms.system.Sha256;

/**
 * What a request's query says about its alarm.
 *
 * @param question how it is asked, if it is a question
 */
record PublishOptions(Draft draft, QueueOptions queue, Composer.Changes changes, NewQuestion.@Nullable Rules question) {

    static PublishOptions read(Query query, Alarm alarm, ApiSettings settings) {
        boolean stamped = query.get("stamp", Values.flag()).orElse(false);
        Duration life = query.get("expires", Values.seconds()).orElse(QueueOptions.DEFAULT_LIFE);
        String key = query.get("key", Values.key()).orElse(keyOfGroup(alarm));
        int maxParts = query.get("max-parts", Values.number(1, Composer.Changes.MOST_PARTS))
                .orElse(Alarm.DEFAULT_MAX_PARTS);
        Draft draft = settings.composing()
                .draft()
                .withText(alarm.text(), "")
                .withService(service(query, alarm, settings.config()));
        return new PublishOptions(
                query.get("format", Values.format())
                        .map(draft::withChosenFormat)
                        .orElse(draft),
                new QueueOptions(life, key, stamped, settings.history()),
                Composer.Changes.of(maxParts, stamped),
                question(query));
    }

    /** A group's key lists its route and its labels, and may be of any length. */
    private static @Nullable String keyOfGroup(Alarm alarm) {
        String group = alarm.group();
        if (group == null || group.length() <= QueueOptions.LONGEST_KEY) {
            return group;
        }
        return HexFormat.of().formatHex(Sha256.of(group.getBytes(UTF_8)));
    }

    /**
     * An immediate text interrupts voice, so no priority of ntfy's stands for it. A hotspot has only the normal
     * service.
     */
    private static Service service(Query query, Alarm alarm, LinkConfig config) {
        Optional<Service> named = query.get("service", Values.oneOf(Service.values()));
        if (!(config instanceof HomebrewConfig)) {
            return named.orElse(alarm.urgent() ? Service.PRIORITY : Service.NORMAL);
        }
        if (named.orElse(Service.NORMAL) != Service.NORMAL) {
            throw new BadInputException("service means nothing through a hotspot; leave it out");
        }
        return Service.NORMAL;
    }

    private static NewQuestion.@Nullable Rules question(Query query) {
        Optional<Duration> wait = query.get("ask", Values.seconds());
        Optional<Expectation> expect = query.get("expect", words -> Expectation.parse(words, true));
        if (wait.isPresent()) {
            return new NewQuestion.Rules(expect.orElse(Expectation.DEFAULT), wait.get(), 1);
        }
        if (expect.isPresent()) {
            throw new BadInputException("expect means nothing without ask, as in ask=5m");
        }
        return null;
    }
}

package tms.alarm;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.message.Contacts;
import tms.message.Targets;
import tms.option.Configuration;
import tms.option.Times;
import tms.option.Values;
import tms.outbox.QueueOptions;
import tms.protocol.Target;
import tms.strings.BadInputException;
import tms.strings.SafeText;

/**
 * The {@code ask.*} keys of the configuration, which also hold for a question that comes by HTTP or by mail.
 *
 * @param life how long it may stay open
 */
public record QuestionDefaults(NewQuestion.Rules rules, Duration life) {
    public static final Duration WAIT = Duration.ofMinutes(5);
    public static final Duration ROLL_CALL_WAIT = Duration.ofMinutes(2);
    public static final int MOST_ROUNDS = 1000;

    public static QuestionDefaults read(Configuration configuration) {
        Expectation expect =
                configuration.value("ask", "expect", words -> Expectation.parse(words, false), Expectation.DEFAULT);
        var rules = new NewQuestion.Rules(
                expect,
                configuration.value("ask", "wait", Times.duration(), WAIT),
                configuration.value("ask", "rounds", Values.number(1, MOST_ROUNDS), 1),
                configuration.value("ask", "updates", Values.flag(), false),
                false,
                null);
        return new QuestionDefaults(
                rules, configuration.value("ask", "expires", Times.duration(), QueueOptions.DEFAULT_LIFE));
    }

    /** The talkgroup of a roll call. Neither an ntfy topic nor a mail address can hold a colon, so tg-9 is tg:9. */
    public static @Nullable Target via(@Nullable String name, Contacts contacts) {
        if (name == null) {
            return null;
        }
        List<Target> named = Targets.parse(name.replaceFirst("(?i)^tg-(?=\\d)", "tg:"), contacts);
        if (named.size() != 1 || !named.get(0).isGroup()) {
            throw new BadInputException(
                    "via takes one talkgroup, such as tg:9, which " + SafeText.quote(name) + " is not");
        }
        return named.get(0);
    }
}

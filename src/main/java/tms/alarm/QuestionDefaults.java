package tms.alarm;

import java.time.Duration;
import tms.option.Configuration;
import tms.option.Times;
import tms.option.Values;
import tms.outbox.QueueOptions;

/**
 * The {@code ask.*} keys of the configuration, which also hold for a question that comes by HTTP or by mail.
 *
 * @param life how long it may stay open
 */
public record QuestionDefaults(NewQuestion.Rules rules, Duration life) {
    public static final Duration WAIT = Duration.ofMinutes(5);
    public static final int MOST_ROUNDS = 1000;

    public static QuestionDefaults read(Configuration configuration) {
        Expectation expect =
                configuration.value("ask", "expect", words -> Expectation.parse(words, false), Expectation.DEFAULT);
        var rules = new NewQuestion.Rules(
                expect,
                configuration.value("ask", "wait", Times.duration(), WAIT),
                configuration.value("ask", "rounds", Values.number(1, MOST_ROUNDS), 1),
                configuration.value("ask", "updates", Values.flag(), false));
        return new QuestionDefaults(
                rules, configuration.value("ask", "expires", Times.duration(), QueueOptions.DEFAULT_LIFE));
    }
}

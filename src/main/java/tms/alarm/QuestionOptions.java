package tms.alarm;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import tms.option.Option;
import tms.option.Options;
import tms.option.Times;
import tms.option.Values;

/** The options that say how a question goes round. */
public final class QuestionOptions {
    private final Option<Duration> wait;
    private final Option<Integer> rounds;
    private final Option<String> expect;
    private final Option<Boolean> updates;

    /** The option for each target's time has another name where it is what turns a text into a question. */
    public QuestionOptions(Options options, String waitName, String waitDescription) {
        options.section("Question");
        wait = options.value(waitName, "DURATION", Times.duration(), null, waitDescription);
        rounds = options.value(
                "--rounds",
                "N",
                Values.number(1, QuestionDefaults.MOST_ROUNDS),
                null,
                "How often to go through the targets (1).");
        expect = options.value(
                "--expect", "WORDS", Values.text(), null, "The words that answer it (ok, yes, roger...), or any.");
        updates = options.flag("--updates", "Tell the others who took it.");
    }

    /** Whether a time for each target was given. If not, the other options are refused. */
    public boolean hasWait() {
        if (!wait.isSet()) {
            Option.refuse("means nothing without --ask", rounds, expect, updates);
        }
        return wait.isSet();
    }

    public NewQuestion.Rules rules(NewQuestion.Rules defaults) {
        String words = expect.given();
        return new NewQuestion.Rules(
                words == null ? defaults.expect() : Expectation.parse(words, expect.typed()),
                requireNonNullElse(wait.given(), defaults.answerWait()),
                requireNonNullElse(rounds.given(), defaults.rounds()),
                requireNonNullElse(updates.given(), defaults.updates()));
    }
}

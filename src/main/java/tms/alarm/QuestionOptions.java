package tms.alarm;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import tms.message.Contacts;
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
    private final Option<Boolean> everyone;
    private final Option<String> via;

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
        everyone = options.flag("--everyone", "A roll call: every target must answer.");
        via = options.value("--via", "TALKGROUP", Values.text(), null, "Make the roll call on this talkgroup first.");
    }

    /** Whether these options make a question of what would be a plain text. If not, the others are refused. */
    public boolean makeQuestion() {
        boolean asks = wait.isSet() || everyone.get();
        if (!asks) {
            Option.refuse("means nothing without --ask", rounds, expect, updates, via);
        }
        return asks;
    }

    public NewQuestion.Rules rules(NewQuestion.Rules defaults, Contacts contacts) {
        if (everyone.get()) {
            Option.refuse("means nothing in a roll call, which nobody takes", updates);
        } else {
            Option.refuse("means nothing without --everyone", via);
        }
        // A wait in the configuration is meant for one person, and a roll call is more urgent.
        Duration answerWait = requireNonNullElse(wait.given(), defaults.answerWait());
        if (everyone.get() && !wait.typed()) {
            answerWait = QuestionDefaults.ROLL_CALL_WAIT;
        }
        String words = expect.given();
        return new NewQuestion.Rules(
                words == null ? defaults.expect() : Expectation.parse(words, expect.typed()),
                answerWait,
                requireNonNullElse(rounds.given(), defaults.rounds()),
                requireNonNullElse(updates.given(), defaults.updates()),
                everyone.get(),
                QuestionDefaults.via(via.given(), contacts));
    }
}

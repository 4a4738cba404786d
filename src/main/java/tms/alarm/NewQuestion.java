package tms.alarm;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import tms.message.Composer;
import tms.message.Draft;
import tms.message.RadioProfile;
import tms.protocol.Target;
import tms.request.RequestFactory;
import tms.station.Request;
import tms.strings.BadInputException;

/**
 * A question that is yet to be stored.
 *
 * @param text as it was typed
 * @param profiles the targets in the order in which they are asked, and how each takes its texts
 * @param parts given the question's number, its parts as a radio would get them; their own target does not count
 */
public record NewQuestion(
        String text, Map<Target, RadioProfile> profiles, IntFunction<List<Request>> parts, Rules rules) {
    private static final int MAX_TARGETS = 1000;

    /** Stands for the number until the question is stored. */
    public static final int TRIAL_NUMBER = AnswerRules.FIRST_NUMBER;

    /**
     * How a question goes round.
     *
     * @param answerWait the time that each target gets
     * @param updates whether those who were asked are told who has answered
     */
    public record Rules(Expectation expect, Duration answerWait, int rounds, boolean updates) {
        public Rules(Expectation expect, Duration answerWait, int rounds) {
            this(expect, answerWait, rounds, false);
        }
    }

    public NewQuestion {
        if (profiles.size() > MAX_TARGETS) {
            throw new BadInputException("a question goes to at most 1,000 targets, and these are " + profiles.size());
        }
    }

    /** Each of its parts is checked with a trial number. */
    static NewQuestion of(List<Target> targets, Draft draft, Composer composer, RequestFactory requests, Rules rules) {
        String instruction = rules.expect.instruction();
        Target anyRadio = Target.radio(1);
        IntFunction<List<Request>> parts =
                number -> composer.composeQuestion(anyRadio, draft, instruction, number).stream()
                        .map(pdu -> requests.request(anyRadio, pdu, draft.service()))
                        .toList();
        Map<Target, RadioProfile> profiles =
                requests.profiles(targets, draft, to -> composer.composeQuestion(to, draft, instruction, TRIAL_NUMBER));
        return new NewQuestion(draft.text(), profiles, parts, rules);
    }

    /** What its first round would send, if nobody answered. */
    public List<Request> firstRound() {
        List<Request> trial = parts.apply(TRIAL_NUMBER);
        List<Request> round = new ArrayList<>();
        for (Target to : targets()) {
            for (Request part : trial) {
                round.add(part.adaptedTo(to, requireNonNull(profiles.get(to))));
            }
        }
        return round;
    }

    public List<Target> targets() {
        return List.copyOf(profiles.keySet());
    }
}

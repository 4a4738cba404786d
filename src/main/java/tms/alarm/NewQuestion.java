package tms.alarm;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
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
 * @param profiles the targets in the order in which they are asked, and how each takes its texts; last, a roll call's talkgroup
 * @param parts given the question's number, its parts as a radio would get them; their own target does not count
 */
public record NewQuestion(
        String text,
        Map<Target, RadioProfile> profiles,
        Function<Target, @Nullable String> names,
        IntFunction<List<Request>> parts,
        Rules rules) {
    private static final int MAX_TARGETS = 1000;

    /** Stands for the number until the question is stored. */
    public static final int TRIAL_NUMBER = AnswerRules.FIRST_NUMBER;

    /**
     * How a question goes round.
     *
     * @param answerWait the time that each target gets
     * @param updates whether those who were asked are told who has answered
     * @param everyone whether it is a roll call, which every target must answer
     * @param via the talkgroup on which a roll call is first made, if any
     */
    public record Rules(
            Expectation expect,
            Duration answerWait,
            int rounds,
            boolean updates,
            boolean everyone,
            @Nullable Target via) {

        public static Rules of(Expectation expect, Duration answerWait, int rounds) {
            return new Rules(expect, answerWait, rounds, false, false, null);
        }
    }

    public NewQuestion {
        if (profiles.size() > MAX_TARGETS + (rules.via == null ? 0 : 1)) {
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
        List<Target> all = new ArrayList<>(targets);
        if (rules.everyone) {
            targets.stream().filter(Target::isGroup).findFirst().ifPresent(group -> {
                throw new BadInputException("'" + group
                        + "' is a talkgroup, whose members cannot be counted; name the radios or their team, and add --via "
                        + group);
            });
        }
        if (rules.via != null) {
            all.add(rules.via);
        }
        Map<Target, RadioProfile> profiles =
                requests.profiles(all, draft, to -> composer.composeQuestion(to, draft, instruction, TRIAL_NUMBER));
        return new NewQuestion(draft.text(), profiles, requests::nameOf, parts, rules);
    }

    /** What its first round would send, if nobody answered. */
    public List<Request> firstRound() {
        List<Request> trial = parts.apply(TRIAL_NUMBER);
        List<Request> round = new ArrayList<>();
        for (Target to : rules.via == null ? targets() : List.of(rules.via)) {
            for (Request part : trial) {
                round.add(part.adaptedTo(to, requireNonNull(profiles.get(to))));
            }
        }
        return round;
    }

    public List<Target> targets() {
        return profiles.keySet().stream()
                .filter(target -> !target.equals(rules.via))
                .toList();
    }
}

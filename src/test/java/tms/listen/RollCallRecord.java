package tms.listen;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import tms.alarm.Expectation;
import tms.alarm.NewQuestion;
import tms.alarm.Question;
import tms.alarm.RollCall;
import tms.link.LinkConfig;
import tms.outbox.OutboxRig;
import tms.protocol.Target;

/** The roll calls of a {@link Simulation}: nobody is counted who did not answer, and no answer is lost. */
final class RollCallRecord {
    private record Answer(Question rollCall, int radio, String words) {}

    private final OutboxRig rig;
    private final SimulationRecord record;
    private final List<Question> rollCalls = new ArrayList<>();
    private final List<Answer> answers = new ArrayList<>();

    RollCallRecord(OutboxRig rig, SimulationRecord record) {
        this.rig = rig;
        this.record = record;
    }

    void call(LinkConfig config, Random random) {
        Target via = random.nextBoolean() ? Target.group(9) : null;
        var rules = new NewQuestion.Rules(
                Expectation.DEFAULT, Duration.ofSeconds(10), 1 + random.nextInt(2), false, true, via);
        String members = random.nextBoolean() ? "1,2" : "1,2,3";
        rollCalls.add(rig.ask(config, members, "muster " + rollCalls.size(), rules, OutboxRig.options(OutboxRig.DAY)));
        record.note("a roll call of " + members + ", " + rules);
    }

    /** What a person writes to the latest roll call that the radio shows, if it shows one. The mark makes it unique. */
    Optional<String> answer(int radio, String mark, Random random) {
        List<String> shown = new ArrayList<>(record.screen(radio));
        shown.addAll(record.groupScreen(rig.air.channel.applyAsInt(radio)));
        for (int i = rollCalls.size() - 1; i >= 0; i--) {
            Question rollCall = rollCalls.get(i);
            String number = "#" + rollCall.number();
            if (shown.contains(rollCall.text() + ". Reply OK " + number)) {
                String words =
                        List.of("OK " + number, "OK " + number, "OK,", "help").get(random.nextInt(4)) + mark;
                if (words.contains(number) && rollCall.targets().contains(Target.radio(radio))) {
                    answers.add(new Answer(rollCall, radio, words));
                }
                return Optional.of(words);
            }
        }
        return Optional.empty();
    }

    void assertPromises() throws IOException {
        Set<String> counted = new HashSet<>();
        for (Question rollCall : rollCalls) {
            List<RollCall.Member> members = rig.questions.membersOf(rollCall);
            for (RollCall.Member member : members) {
                if (member.standing() == RollCall.Standing.ANSWERED) {
                    assertThat(record.senderOf(member.words()))
                            .as("who wrote %s", member)
                            .isEqualTo(member.radio().id());
                    assertThat(member.words()).matches("OK(,| #" + rollCall.number() + ") .*");
                    assertThat(counted.add(member.words()))
                            .as("%s counts twice", member)
                            .isTrue();
                } else {
                    assertThat(answers)
                            .as("an answer of %s is lost", member)
                            .noneMatch(answer -> answer.rollCall == rollCall
                                    && answer.radio == member.radio().id()
                                    && record.mustCount(answer.words));
                }
            }
            boolean allAnswered = members.stream().allMatch(member -> member.standing() == RollCall.Standing.ANSWERED);
            assertThat(rig.question(rollCall.id()).status())
                    .isEqualTo(allAnswered ? Question.Status.ANSWERED : Question.Status.UNANSWERED);
        }
    }
}

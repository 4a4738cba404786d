package tms.listen;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import tms.alarm.NewQuestion;
import tms.alarm.Question;
import tms.alarm.QuestionStep;
import tms.outbox.OutboxRig;
import tms.outbox.QueuedText;
import tms.outbox.TextKind;
import tms.protocol.Target;
import tms.station.FakeAir;

/** The questions of a {@link Simulation}, and the promises that must hold of them. */
final class QuestionRecord {
    /** A deliverer may hold a permit from just before a question ended, for as long as a slow disk takes. */
    private static final Duration PERMIT_LIFE = Duration.ofSeconds(3);

    private static final class Asked {
        Question question;
        NewQuestion.Rules rules;
        Instant expires;
        Instant seenEnded;
        boolean answeredInTime;
        final List<FakeAir.Sent> transmissions = new ArrayList<>();
    }

    private final OutboxRig rig;
    private final FakeAir air;
    private final SimulationRecord record;
    private final Map<String, Asked> asked = new LinkedHashMap<>();

    QuestionRecord(OutboxRig rig, SimulationRecord record) {
        this.rig = rig;
        this.record = record;
        air = rig.air;
        air.onSend = air.onSend.andThen(this::transmitted);
    }

    void asked(Question question, NewQuestion.Rules rules, Duration life) {
        var one = new Asked();
        one.question = question;
        one.rules = rules;
        one.expires = air.clock.instant().plus(life);
        asked.put(question.text() + ". Reply OK #" + question.number(), one);
        record.note("asked " + question.targetList() + " " + question.text() + ", " + rules + ", for " + life);
        watch(one);
    }

    private void watch(Asked one) {
        if (rig.question(one.question.id()).isOpen()) {
            air.after(Duration.ofSeconds(2), () -> watch(one));
        } else {
            one.seenEnded = air.clock.instant();
        }
    }

    String latestNumberShownTo(int radio) {
        String number = "#999";
        for (String shown : record.screen(radio)) {
            if (asked.containsKey(shown)) {
                number = shown.substring(shown.indexOf('#'));
            }
        }
        return number;
    }

    /** A text has reached the listener. Returns what to run if the listener acknowledges it. */
    Runnable heard(int radio, String words) {
        for (Map.Entry<String, Asked> entry : asked.entrySet()) {
            Asked one = entry.getValue();
            boolean answersIt = words.startsWith("OK #" + one.question.number() + " ")
                    && record.screen(radio).contains(entry.getKey());
            if (answersIt
                    && air.clock.instant().isBefore(one.expires)
                    && rig.question(one.question.id()).isOpen()) {
                return () -> one.answeredInTime = true;
            }
        }
        return () -> {};
    }

    private void transmitted(FakeAir.Sent sent) {
        Asked one = asked.get(SimulationRecord.words(sent.text()));
        if (one == null) {
            return;
        }
        one.transmissions.add(sent);
        assertThat(sent.time()).as("%s goes after its expiry", sent.text()).isBefore(one.expires);
        if (one.seenEnded != null) {
            assertThat(sent.time()).as("%s goes after its end", sent.text()).isBefore(one.seenEnded.plus(PERMIT_LIFE));
        }
    }

    boolean areEnded() {
        return asked.values().stream().allMatch(one -> one.seenEnded != null);
    }

    void assertPromises(List<QueuedText> outbox) throws IOException {
        Set<String> usedAnswers = new HashSet<>();
        for (Asked one : asked.values()) {
            Question question = rig.question(one.question.id());
            assertThat(question.isOpen()).as("%s never ends", question.text()).isFalse();
            if (one.answeredInTime) {
                assertThat(question.status())
                        .as("%s was answered in time", question.text())
                        .isNotEqualTo(Question.Status.UNANSWERED);
            }
            List<Target> turns = rig.questions.stepsOf(question.id(), 0).stream()
                    .filter(step -> step.kind() == QuestionStep.Kind.ASKING)
                    .map(QuestionStep::target)
                    .toList();
            List<Target> allTurns = new ArrayList<>();
            Collections.nCopies(one.rules.rounds(), question.targets()).forEach(allTurns::addAll);
            assertThat(turns).as("the turns of %s", question.text()).isEqualTo(allTurns.subList(0, turns.size()));

            if (question.status() == Question.Status.UNANSWERED && one.seenEnded.isBefore(one.expires)) {
                assertThat(turns).as("%s is given up early", question.text()).isEqualTo(allTurns);
                // A radio that has just been silent to another text is passed over without a try of its own.
                Stream<Target> silent = rig.questions.stepsOf(question.id(), 0).stream()
                        .filter(step -> step.kind() == QuestionStep.Kind.SILENT)
                        .map(QuestionStep::target);
                // So is one whose question had to stay behind an all-clear for all of its wait.
                Stream<Target> behindAllClear = outbox.stream()
                        .filter(text -> text.kind() == TextKind.ALL_CLEAR)
                        .map(QueuedText::to);
                assertThat(Stream.concat(
                                one.transmissions.stream().map(FakeAir.Sent::to),
                                Stream.concat(silent, behindAllClear)))
                        .as("%s skips a target", question.text())
                        .containsAll(question.targets());
            } else if (question.answer() != null) {
                assertThat(usedAnswers.add(question.answer().text()))
                        .as("one text closes two questions")
                        .isTrue();
                assertAnswerFits(question, turns);
            }
        }
    }

    private void assertAnswerFits(Question question, List<Target> turns) {
        Question.Answer answer = question.answer();
        assertThat(answer.text()).startsWith("OK");
        assertThat(answer.from()).isEqualTo(Target.radio(record.senderOf(answer.text())));
        if (answer.text().contains("#")) {
            assertThat(answer.text()).contains("#" + question.number() + " ");
        } else {
            assertThat(turns)
                    .as("%s is closed by a radio that was not asked", question.text())
                    .contains(answer.from());
        }
    }
}

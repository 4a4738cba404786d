package tms.alarm;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.message.Contacts;
import tms.outbox.DispatchSite;
import tms.outbox.OutboxRig;
import tms.outbox.QueueOptions;
import tms.protocol.Target;

/** An alarm that needs an answer, from its first notification to its all-clear. */
class AskedAlarmTest extends DispatchSite {
    private NewQuestion.Rules rules = NewQuestion.Rules.of(Expectation.DEFAULT, Duration.ofMinutes(5), 1);

    @BeforeEach
    void start() {
        rig.start();
    }

    private Receipt post(String targets, String text, boolean resolved, AlertSet alerts) {
        Receipt receipt = rig.raise(
                config,
                targets,
                new Alarm(text, "pump", resolved, false, alerts),
                rules,
                new QueueOptions(OutboxRig.DAY, "pump", false, null, 138, true, party -> null));
        air.runSeconds(10);
        return receipt;
    }

    private Receipt.Effect fire(String text, String... alerts) {
        return post("1,2,3", text, false, alerts.length == 0 ? null : firing(0, alerts))
                .effect();
    }

    private void resolve() {
        post("1,2,3", "OK", true, null);
    }

    private void say(int radio, String words) {
        rig.hear(radio, words);
        air.runSeconds(10);
    }

    @Test
    void theFirstChangeGoesAtOnceAndLaterOnesOnceAMinuteWithTheNewestWords() {
        fire("At 5");
        assertThat(fire("At 6")).isEqualTo(Receipt.Effect.CHANGED);
        fire("At 7");
        fire("At 8");
        assertThat(screen(1)).containsExactly("At 5. Reply OK #100", "At 6. Reply OK #100");

        air.runSeconds(300);

        assertThat(screen(1)).hasSize(3).endsWith("At 8. Reply OK #100");
        assertThat(screen(2)).containsExactly("At 8. Reply OK #100");
    }

    @Test
    void wordsThatWereHeldBackStillReachWhoeverAnswers() {
        fire("At 5");
        fire("At 6");
        fire("At 7");
        say(1, "OK");

        assertThat(screen(1)).last().asString().startsWith("At 7");
    }

    @Test
    void afterTheAnswerARepeatWakesNobodyAndANewAlertAsksAnew() {
        fire("Two down", "a", "b");
        say(1, "Roger!");

        assertThat(fire("Two down", "a", "b")).isEqualTo(Receipt.Effect.REPEAT);
        assertThat(fire("One down", "b")).isEqualTo(Receipt.Effect.REPEAT);
        assertThat(fire("Two down", "b", "c")).isEqualTo(Receipt.Effect.ASKED);
        assertThat(screen(1)).containsExactly("Two down. Reply OK #100", "Two down. Reply OK #101");
    }

    @Test
    void moreAlertsThatAreNotListedAreNoRepeat() {
        post("1", "Down", false, firing(2, "a"));
        say(1, "OK");

        assertThat(post("1", "Down", false, firing(2, "a")).effect()).isEqualTo(Receipt.Effect.REPEAT);
        assertThat(post("1", "Down", false, firing(3, "a")).effect()).isEqualTo(Receipt.Effect.ASKED);
    }

    @Test
    void aSenderThatNamesNoAlertsIsNeverSilenced() {
        fire("Down");
        say(1, "OK");

        assertThat(fire("Down")).isEqualTo(Receipt.Effect.ASKED);
    }

    @Test
    void twoTeamsWithOneKeyAreEachAskedAndResolved() {
        long first = post("1", "Down", false, null).question().id();
        long second = post("2", "Down", false, null).question().id();
        post("2", "OK", true, null);

        assertThat(rig.question(first).isOpen()).isTrue();
        assertThat(rig.question(second).status()).isEqualTo(Question.Status.CANCELLED);
        assertThat(screen(1)).containsExactly("Down. Reply OK #100");
        assertThat(screen(2)).containsExactly("Down. Reply OK #101", "OK");
    }

    @Test
    void theAllClearReachesAllWhoWereAskedAndNobodyElse() {
        fire("Two down", "a", "b");
        say(1, "no");
        say(2, "OK");
        fire("One down", "b");
        resolve();

        assertThat(List.of(screen(1), screen(2)))
                .allMatch(shown -> shown.get(shown.size() - 1).equals("OK"));
        assertThat(screen(3)).isEmpty();
    }

    @Test
    void withNoQuestionOnRecordTheAllClearGoesToEveryTarget() {
        resolve();

        assertThat(List.of(screen(1), screen(2), screen(3))).containsOnly(List.of("OK"));
    }

    @Test
    void anAllClearThatStillWaitsIsDroppedWhenTheAlarmFiresAgain() {
        fire("Down", "a");
        air.hears = radio -> false;
        resolve();
        fire("Down again", "b");
        air.hears = radio -> true;
        air.runSeconds(3600);

        assertThat(screen(1)).doesNotContain("OK").contains("Down again. Reply OK #101");
    }

    @Test
    void anAnswerThatIsNotUnderstoodGetsOneHint() {
        fire("Down");
        say(1, "what?");
        say(1, "eh?");
        say(1, "OK");

        assertThat(screen(1))
                .containsExactly("Down. Reply OK #100", "Not understood. To take the alarm, reply OK #100");
        assertThat(rig.question(OutboxRig.FIRST_QUESTION).status()).isEqualTo(Question.Status.ANSWERED);
    }

    @Test
    void afterAPlainTextABareYesClosesNothing() {
        fire("Down");
        rig.queue("1", "Lunch?");
        air.runSeconds(10);
        say(1, "yes");
        assertThat(rig.question(OutboxRig.FIRST_QUESTION).isOpen()).isTrue();

        say(1, "yes 100");
        assertThat(rig.question(OutboxRig.FIRST_QUESTION).status()).isEqualTo(Question.Status.ANSWERED);
    }

    @Test
    void withUpdatesThoseAskedEarlierLearnWhoTookIt() {
        rules = new NewQuestion.Rules(Expectation.DEFAULT, Duration.ofSeconds(30), 1, true, false, null);
        fire("Down");
        air.runSeconds(30);
        say(2, "on my way");

        assertThat(screen(1)).endsWith("#100 taken by radio 2");
        assertThat(screen(2)).hasSize(1);
        assertThat(screen(3)).isEmpty();
    }

    private static AlertSet firing(int truncated, String... ids) {
        return new AlertSet(
                Stream.of(ids).map(id -> new AlertSet.Alert(id, null, true, id)).toList(), truncated, "");
    }

    private static AlertSet alert(String site, String id, int minute, boolean fires) {
        return new AlertSet(
                List.of(new AlertSet.Alert(id, Instant.EPOCH.plusSeconds(60L * minute), fires, id)), 0, site);
    }

    @Test
    void theAllClearOfAnEarlierFiringEndsNoLaterOne() {
        post("1", "Down", false, alert("", "a", 1, true));
        long id = post("1", "Down", false, alert("", "a", 6, true)).question().id();
        assertThat(post("1", "OK", true, alert("", "a", 1, false)).effect()).isEqualTo(Receipt.Effect.REPEAT);
        assertThat(rig.question(id).isOpen()).isTrue();
        assertThat(screen(1)).doesNotContain("OK");
        post("1", "OK", true, alert("", "a", 6, false));
        assertThat(screen(1)).endsWith("OK");
    }

    @ParameterizedTest
    @CsvSource({"north, a, south, b", "same, a, same, b", "north, a, south, a"})
    void oneSitesAllClearLeavesAnothersAlarmOpen(String site, String id, String otherSite, String otherId) {
        long first =
                post("1", "Down", false, alert(site, id, 1, true)).question().id();
        long second = post("1", "Down", false, alert(otherSite, otherId, 2, true))
                .question()
                .id();
        post("1", "OK", true, alert(otherSite, otherId, 2, false));
        assertThat(List.of(rig.question(first).status(), rig.question(second).status()))
                .containsExactly(Question.Status.OPEN, Question.Status.CANCELLED);
    }

    @Test
    void twoSendersThatWatchOneSiteRaiseOneAlarm() {
        post("1", "Down", false, alert("first", "a", 1, true));
        assertThat(post("1", "Down", false, alert("second", "a", 1, true)).effect())
                .isEqualTo(Receipt.Effect.REPEAT);
    }

    @Test
    void whoeverWasShownAnAlarmGetsItsAllClearAfterSeveralFlaps() {
        fire("Down");
        say(1, "no");
        air.hears = radio -> radio != 2;
        for (int flap = 0; flap < 3; flap++) {
            resolve();
            fire("Down");
        }
        resolve();
        air.hears = radio -> true;
        air.runSeconds(3600);
        assertThat(screen(2)).containsExactly("Down. Reply OK #100", "OK");
    }

    @Test
    void aQuestionThatNobodyGotStartsNoCoolDown() {
        rig.coolDown = Duration.ofHours(2);
        air.hears = radio -> false;
        fire("Down");
        air.runSeconds(1000);
        air.hears = radio -> true;
        assertThat(fire("Down")).isEqualTo(Receipt.Effect.ASKED);
        say(1, "OK");
        assertThat(fire("Down")).isEqualTo(Receipt.Effect.HELD);
    }

    @Test
    void aLateAnswerTakesAnAlarmThatNobodyTookAndALaterOneIsToldSoOnce() {
        fire("Down");
        air.runSeconds(1000);
        assertThat(rig.question(OutboxRig.FIRST_QUESTION).status()).isEqualTo(Question.Status.UNANSWERED);
        say(2, "OK 100");
        say(1, "OK 100");
        say(1, "OK #100");
        assertThat(rig.question(OutboxRig.FIRST_QUESTION).answer().from()).isEqualTo(Target.radio(2));
        assertThat(screen(1)).containsExactly("Down. Reply OK #100", "#100 taken by radio 2");
    }

    @Test
    void anAnswerToAnAlarmThatIsOverIsToldSo() {
        fire("Down");
        resolve();
        say(1, "OK 100");
        assertThat(screen(1)).endsWith("#100 is over");
    }

    @Test
    void aRefusalEndsEvenTheLastTargetsWait() {
        long id = post("1", "Down", false, null).question().id();
        say(1, "no, I am sick");
        assertThat(rig.question(id).status()).isEqualTo(Question.Status.UNANSWERED);
    }

    @Test
    void anotherAlarmsAllClearDoesNotSpoilABareAnswer() {
        long gate = ask("1", "Gate", Duration.ofMinutes(5));
        air.runSeconds(10);
        fire("Down");
        resolve();
        say(1, "OK");
        assertThat(rig.question(gate).status()).isEqualTo(Question.Status.ANSWERED);
    }

    @Test
    void aNumberNamesTheQuestionThatRadiosShowAndAnIdStillWorks() throws IOException {
        fire("Down");
        assertThat(rig.questions.named(100)).isEqualTo(rig.questions.named(OutboxRig.FIRST_QUESTION));
    }

    @Test
    void theDeskTakesAnAlarmAndRepeatsThenWakeNobody() throws IOException {
        fire("Down", "a");
        assertThat(rig.intake(config)
                        .answer(100, "Desk", "By voice", Contacts.NONE)
                        .counts())
                .isTrue();
        assertThat(fire("Down", "a")).isEqualTo(Receipt.Effect.REPEAT);
        air.runSeconds(600);
        assertThat(screen(2)).isEmpty();
        assertThat(rig.question(OutboxRig.FIRST_QUESTION).answer())
                .isEqualTo(new Question.Answer(null, "Desk", "By voice"));
        assertThat(rig.intake(config).answer(100, "Other", "", Contacts.NONE).counts())
                .isFalse();
    }
}

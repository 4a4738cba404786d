package tms.alarm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tms.MemoryFolders;
import tms.history.HistoryFilter;
import tms.link.LinkConfig;
import tms.outbox.OutboxFullException;
import tms.outbox.OutboxRig;
import tms.outbox.QueueOptions;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.sharing.DeliverySettings;
import tms.station.FakeAir;
import tms.station.SendPolicy;
import tms.strings.Wording;

/** Questions in a real outbox, on a fake clock. */
class QuestionTest {
    private static final Duration WAIT = Duration.ofMinutes(5);

    @TempDir(factory = MemoryFolders.class)
    Path folder;

    private OutboxRig rig;
    private FakeAir air;
    private LinkConfig config = FakeAir.config();
    private Expectation expect = Expectation.DEFAULT;
    private QueueOptions options = OutboxRig.options(OutboxRig.DAY);
    private int rounds = 1;
    private long arrivals;

    @BeforeEach
    void open() {
        rig = new OutboxRig(folder, 1, 1);
        air = rig.air;
    }

    @AfterEach
    void close() throws IOException {
        rig.close();
    }

    private long ask(String targets, String text) {
        return rig.ask(config, targets, text, NewQuestion.Rules.of(expect, WAIT, rounds), options)
                .id();
    }

    /** Each text is heard by a new command, which has only the database to go by. */
    private boolean say(int radio, String words, int seq) throws IOException {
        var text = new Text(seq, true, "", "", words);
        rig.hearsBy = config;
        boolean isAnswer = rig.hear(Target.radio(radio), null, text, ++arrivals, null);
        rig.wake();
        return isAnswer;
    }

    private List<String> transmissions() {
        List<String> all = new ArrayList<>();
        for (int i = 0; i < air.sent.size(); i++) {
            all.add(air.sent.get(i).to() + " at " + air.seconds().get(i));
        }
        return all;
    }

    private List<String> steps(long id) throws IOException {
        return rig.questions.stepsOf(id, 0).stream()
                .filter(step -> step.kind() != QuestionStep.Kind.TRIED && step.kind() != QuestionStep.Kind.RAISED)
                .map(step -> step.target() + " " + Wording.key(step.kind()))
                .toList();
    }

    private Question.Status status(long id) {
        return rig.question(id).status();
    }

    @Test
    void itGoesRoundInOrderAndEndsUnanswered() {
        rounds = 2;
        rig.start();
        long id = ask("3,1", "Pump 3 stopped");
        air.runSeconds(1199);
        assertThat(status(id)).isEqualTo(Question.Status.OPEN);
        air.runSeconds(2);

        assertThat(status(id)).isEqualTo(Question.Status.UNANSWERED);
        assertThat(transmissions()).containsExactly("3 at 0", "1 at 300", "3 at 600", "1 at 900");
        assertThat(air.screens.get(3))
                .containsExactly("Pump 3 stopped. Reply OK #100", "Pump 3 stopped. Reply OK #100");
    }

    @Test
    void aLateAnswerCountsAndNothingMoreIsTransmitted() throws IOException {
        air.hears = id -> id != 2;
        rig.start();
        long id = ask("1,2", "Pump 3 stopped");
        air.runSeconds(330);
        assertThat(say(1, "Yes, coming", 1)).isTrue();
        air.runSeconds(3600);

        assertThat(rig.question(id).answer()).isEqualTo(new Question.Answer(Target.radio(1), "", "Yes, coming"));
        assertThat(transmissions()).containsExactly("1 at 0", "2 at 300");
        assertThat(steps(id))
                .containsExactly("1 asking", "1 delivered", "1 no_answer", "2 asking", "2 silent", "2 ended");
        assertThat(rig.statuses()).containsExactly("delivered", "cancelled");
    }

    @Test
    void aSilentRadioIsPassedOverAfterTheQuestionsOwnTimeoutAndStillTried() throws IOException {
        air.hears = id -> id != 1;
        rig.start();
        rig.policy = new SendPolicy(Duration.ofSeconds(7), 2, 25, false, false);
        long id = ask("1,2,3", "Pump 3 stopped");
        air.runSeconds(30);
        air.hears = radio -> true;
        air.speak(1);
        air.runSeconds(10);

        assertThat(transmissions()).containsExactly("1 at 0", "2 at 7", "1 at 30");
        assertThat(say(1, "OK", 1)).isTrue();
        assertThat(status(id)).isEqualTo(Question.Status.ANSWERED);
    }

    @Test
    void aNoPassesOverAtOnceAndEndsEvenTheLastWait() throws IOException {
        rig.start();
        long id = ask("1,2", "Pump 3 stopped");
        air.runSeconds(10);
        assertThat(say(1, "No, busy", 1)).isTrue();
        air.runSeconds(10);
        say(1, "no", 2);
        assertThat(status(id)).isEqualTo(Question.Status.OPEN);
        say(2, "no", 1);

        assertThat(status(id)).isEqualTo(Question.Status.UNANSWERED);

        assertThat(transmissions()).containsExactly("1 at 0", "2 at 10");
        assertThat(steps(id)).containsSubsequence("1 declined", "2 asking", "2 declined", "2 ended");
    }

    @Test
    void aRefusedTextPassesItsTargetOverAndDoesNotCountAsSent() throws IOException {
        expect = Expectation.parse("ok", true);
        air.stations.get(0).refusing = true;
        rig.start();
        long id = ask("tg:9,radio:2", "Pump 3 stopped");
        air.runSeconds(3);

        assertThat(steps(id)).startsWith("tg:9 asking", "tg:9 sent", "tg:9 unreachable", "2 asking");
        assertThat(say(7, "OK", 1)).isFalse();
    }

    @Test
    void throughAHotspotSilenceMeansNothingAndARadioThatNeverAcknowledgesMayAnswer() throws IOException {
        config = OutboxRig.hotspot();
        air.isHeard = id -> false;
        rig.start(config);
        long id = ask("1,2", "Pump 3 stopped");
        air.runSeconds(290);

        assertThat(steps(id)).containsExactly("1 asking", "1 sent", "1 sent", "1 sent");
        assertThat(say(1, "OK", 1)).isTrue();
    }

    @Test
    void oneOkClosesOneQuestionEvenIfItIsRetransmitted() throws IOException {
        rig.start();
        long first = ask("1", "Fire");
        air.runSeconds(5);
        assertThat(say(1, "OK", 4)).isTrue();
        long second = ask("1", "Flood");
        air.runSeconds(5);

        assertThat(say(1, "OK", 4)).as("it is still acknowledged").isTrue();
        assertThat(List.of(status(first), status(second)))
                .containsExactly(Question.Status.ANSWERED, Question.Status.OPEN);
        say(1, "OK", 5);
        assertThat(status(second)).isEqualTo(Question.Status.ANSWERED);
    }

    @Test
    void anOkThatClosedNothingClosesNothingWhenItIsRetransmitted() throws IOException {
        rig.start();
        rig.cancelQuestion(ask("1", "Fire"));
        assertThat(say(1, "OK", 4)).isFalse();
        ask("1", "Flood");
        air.runSeconds(5);

        assertThat(say(1, "OK", 4)).isFalse();
    }

    @Test
    void onlyARadioThatWasAskedCanAnswerAndOnlyOnTheSameLink() throws IOException {
        rig.start();
        ask("1,2", "Fire");
        air.runSeconds(5);

        assertThat(say(2, "OK #100", 1)).isFalse();
        config = OutboxRig.hotspot();
        assertThat(say(1, "OK #100", 1)).isFalse();
    }

    @Test
    void anOkIsForTheLatestQuestionThatWasAcknowledged() throws IOException {
        rig.start();
        long first = ask("1", "Fire");
        air.runSeconds(5);
        air.hears = id -> false;
        long second = ask("1", "Flood");
        air.runSeconds(5);
        say(1, "OK", 1);

        assertThat(List.of(status(first), status(second)))
                .containsExactly(Question.Status.ANSWERED, Question.Status.OPEN);
    }

    @Test
    void itWaitsBehindNoQueuedTextOfItsClass() {
        air.hears = id -> false;
        rig.queue("1", "Stuck", Service.NORMAL, OutboxRig.DAY);
        for (int radio = 2; radio < 40; radio++) {
            rig.queue("" + radio, "Urgent", Service.NORMAL, OutboxRig.DAY);
        }
        rig.start();
        air.runFor(Duration.ofMillis(10));
        ask("1", "Fire");
        air.runSeconds(3);

        assertThat(air.texts()).startsWith("Stuck", "Fire. Reply OK #100");
    }

    @Test
    void timeInWhichNothingRanOrTheLinkWasDownSkipsNoTarget() {
        long id = ask("1,2,3", "Fire");
        air.runSeconds(1000);
        rig.start();
        air.runSeconds(10);
        rig.kill();
        air.runSeconds(1990);
        air.stations.get(0).unplugged = true;
        rig.start();
        air.runSeconds(1000);
        air.stations.get(0).unplugged = false;
        air.runSeconds(310);

        assertThat(transmissions()).containsExactly("1 at 1000", "2 at 4000", "3 at 4300");
        assertThat(status(id)).isEqualTo(Question.Status.OPEN);
    }

    @Test
    void aStepOfTheCalendarChangesNoWait() {
        rig.start();
        ask("1,2,3", "Fire");
        air.runSeconds(100);
        air.machine.step(Duration.ofDays(3));
        air.runSeconds(300);
        air.machine.step(Duration.ofDays(-9));
        air.runSeconds(300);

        assertThat(transmissions()).containsExactly("1 at 0", "2 at 300", "3 at 600");
    }

    @Test
    void aRadioThatWasOffForARoundShowsItOnce() {
        rounds = 3;
        air.hears = id -> false;
        rig.start();
        ask("1", "Fire");
        air.runSeconds(700);
        air.hears = id -> true;
        air.speak(1);
        air.runSeconds(100);

        assertThat(air.screens.get(1)).hasSize(1);
        assertThat(rig.statuses()).containsExactly("cancelled", "cancelled", "delivered");
    }

    @Test
    void itExpiresAsUnansweredWhetherOrNotAnythingRuns() throws IOException {
        options = OutboxRig.options(Duration.ofSeconds(60));
        long id = ask("1,2", "Fire");
        air.runSeconds(61);
        assertThat(status(id)).isEqualTo(Question.Status.UNANSWERED);
        rig.start();
        air.runSeconds(1);

        assertThat(air.sent).isEmpty();
        assertThat(rig.questions.stepsAfter(0))
                .filteredOn(step -> step.kind() == QuestionStep.Kind.ENDED)
                .extracting(QuestionStep::questionId)
                .containsExactly(id);
    }

    @Test
    void aTextThatIsCancelledByHandDoesNotStallItsQuestion() {
        ask("1,2", "Fire");
        rig.cancel(1);
        rig.start();
        air.runSeconds(301);

        assertThat(transmissions()).containsExactly("2 at 300");
    }

    @Test
    void onlyACommandThatListensAsksAndAnAskDeliversNothingElse() {
        ask("1", "Fire");
        rig.queue("2", "Routine");
        rig.work = DeliverySettings.Work.TEXTS;
        rig.start();
        air.runSeconds(10);
        rig.kill();
        rig.queue("3", "Routine");
        rig.work = DeliverySettings.Work.QUESTIONS;
        rig.start();
        air.runSeconds(10);

        assertThat(transmissions()).containsExactly("2 at 0", "1 at 10");
    }

    @Test
    void aNumberRestsForADayAndStaysShortIfItCan() throws IOException {
        List<Integer> numbers = new ArrayList<>();
        for (int i = 0; i < 902; i++) {
            numbers.add(rig.cancelQuestion(ask("1", "Fire")).number());
        }
        air.runFor(OutboxRig.DAY.minusSeconds(1));
        numbers.add(rig.question(ask("1", "Fire")).number());
        air.runSeconds(2);
        numbers.add(rig.question(ask("1", "Fire")).number());

        assertThat(numbers).startsWith(100, 101).endsWith(999, 1000, 1001, 1002, 100);
    }

    @Test
    void theListHasTheOpenOnesAndForThirtyDaysTheOthers() throws IOException {
        rig.cancelQuestion(ask("1", "Old"));
        ask("1", "Expired");
        air.runFor(Duration.ofDays(32));
        rig.cancelQuestion(ask("1", "Ended"));
        ask("1", "Open");

        List<String> listed = new ArrayList<>();
        rig.questions.list(false, Instant.EPOCH, HistoryFilter.NO_END, question -> listed.add(question.text()));
        rig.questions.list(true, Instant.EPOCH, HistoryFilter.NO_END, question -> listed.add(question.text()));
        assertThat(listed).containsExactly("Open", "Ended", "Open");
        assertThat(rig.questions.find(1)).isEmpty();
        assertThat(rig.questions.find(2)).isEmpty();
    }

    @Test
    void atMostAThousandAreOpen() {
        for (int i = 0; i < 1000; i++) {
            ask("1", "Fire");
        }
        assertThatThrownBy(() -> ask("1", "Fire")).isInstanceOf(OutboxFullException.class);
    }

    @Test
    void whereNothingWasEverAskedAnOkIsNoAnswer() throws IOException {
        assertThat(say(1, "OK", 1)).isFalse();
    }
}

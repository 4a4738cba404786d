package tms.alarm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import tms.message.Contacts;
import tms.outbox.DispatchSite;
import tms.outbox.OutboxRig;
import tms.protocol.Target;
import tms.strings.Wording;

class RollCallTest extends DispatchSite {
    private long id;

    private void call(String targets, Target via, int rounds) {
        rig.start();
        var rules = new NewQuestion.Rules(Expectation.DEFAULT, Duration.ofSeconds(30), rounds, false, true, via);
        id = rig.ask(config, targets, "Evacuate", rules, OutboxRig.options(OutboxRig.DAY))
                .id();
        air.runSeconds(10);
    }

    private List<String> standings() throws IOException {
        return rig.questions.membersOf(rig.question(id)).stream()
                .map(member -> Wording.key(member.standing()))
                .toList();
    }

    @Test
    void theTalkgroupIsAskedFirstAndThenOnlyThoseWhoAreMissing() throws IOException {
        air.hears = radio -> radio != 5;
        call("1-5", Target.group(9), 1);
        assertThat(air.texts()).containsExactly("Evacuate. Reply OK #100");
        assertThat(List.of(rig.hear(1, "OK"), rig.hear(2, "HELP trapped"), rig.hear(77, "OK 100")))
                .containsExactly(true, true, false);
        air.runSeconds(40);
        rig.hear(3, "OK");
        air.runSeconds(60);
        assertThat(standings()).containsExactly("answered", "replied", "answered", "unanswered", "unreached");
        assertThat(air.screens.keySet()).containsExactlyInAnyOrder(3, 4);
        assertThat(rig.question(id).status()).isEqualTo(Question.Status.UNANSWERED);
    }

    @Test
    void itIsAnsweredOnlyWhenEveryoneIsCountedAlsoLateOrAtTheDesk() throws IOException {
        call("1-3", null, 2);
        rig.hear(1, "no");
        rig.hear(1, "OK");
        air.runSeconds(120);
        assertThat(List.of(screen(1).size(), screen(2).size())).containsExactly(1, 2);
        rig.hear(2, "OK 100");
        assertThat(rig.question(id).status()).isEqualTo(Question.Status.UNANSWERED);
        assertThatThrownBy(() -> rig.intake(config).answer(100, "root", "", Contacts.NONE))
                .hasMessageContaining("--by");
        rig.intake(config).answer(100, "3", "At the gate", Contacts.NONE);
        assertThat(rig.question(id).status()).isEqualTo(Question.Status.ANSWERED);
    }

    @Test
    void theWaitStartsWhenTheLastHasBeenAsked() throws IOException {
        call("1-60", null, 1);
        air.runSeconds(600);
        assertThat(standings()).hasSize(60).containsOnly("unanswered");
    }

    @Test
    void aBareAnswerToTheTalkgroupCountsAfterAnEarlierPlainText() throws IOException {
        rig.queue("1", "Lunch?");
        call("1,2", Target.group(9), 1);
        rig.kill();
        call("1,2", Target.group(9), 1);
        rig.hear(1, "OK");
        assertThat(standings()).containsExactly("answered", "unreached");
    }

    @Test
    void aTalkgroupIsNoTarget() {
        assertThatThrownBy(() -> call("1,tg:9", null, 1)).hasMessageContaining("--via tg:9");
    }
}

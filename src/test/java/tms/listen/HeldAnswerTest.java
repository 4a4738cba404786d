package tms.listen;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tms.alarm.Question;
import tms.link.Arrival;
import tms.link.Via;
import tms.outbox.DispatchSite;
import tms.outbox.OutboxRig;
import tms.protocol.Text;

/** Answers that come while another process holds the store. */
class HeldAnswerTest extends DispatchSite {
    private ListenerRig listener;

    @BeforeEach
    void askForTwentySeconds() {
        rig.start();
        listener = new ListenerRig(air, rig.folder);
        listener.command = null;
        listener.start(rig.process);
        ask("1", "Pump", Duration.ofSeconds(20));
        air.runSeconds(18);
        rig.disk.lockedUntil = air.clock.instant().plusSeconds(10);
    }

    @AfterEach
    void closeListener() throws IOException {
        listener.close();
    }

    private void radioSays(String words) {
        listener.arrive(new Arrival.Datagram(
                12 << 24 | 1, null, new Via(0, 4007, 4007), new Text(7, true, "", "", words).encode()));
    }

    @Test
    void anAnswerCountsFromWhenItWasHeardAndIsAcknowledgedOnlyOnceStored() {
        radioSays("OK");
        air.runSeconds(9);
        assertThat(listener.events).doesNotContain("00039f0007");

        air.runSeconds(10);

        assertThat(listener.events).contains("00039f0007");
        assertThat(rig.question(OutboxRig.FIRST_QUESTION).status()).isEqualTo(Question.Status.ANSWERED);
    }

    @Test
    void anyOtherTextIsAcknowledgedWithoutTheStore() {
        radioSays("Lunch?");
        air.runSeconds(2);

        assertThat(listener.events).contains("00039f0007");
    }
}

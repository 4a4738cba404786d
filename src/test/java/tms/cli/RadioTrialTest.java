package tms.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** {@code tms doctor --radio}, against radio 2 on loopback. */
class RadioTrialTest extends LoopbackSite {
    private static final String COMMAND = "doctor --radio 2 --no-pace --timeout 0.3 --wait 0.3";

    @Test
    void itTransmitsNothingUnlessItIsAllowed() throws Exception {
        assertThat(tms(COMMAND).err()).contains("transmits to radio 2", "--yes");
        assertThat(start(COMMAND, "n\n", "012").finish().code()).isEqualTo(2);
        tms("doctor --radio tg:9 --yes").assertRefused("one radio");
        tms("doctor --yes").assertRefused("without --radio");

        assertThat(radio.receive(1)).isNull();
    }

    @Test
    void aSimulatedRadioPassesAndItsReportCanBeDecoded() throws Exception {
        Path report = home.resolve("report.txt");

        Run run = tms("doctor --sim --radio 101 --no-pace --report " + report);

        assertThat(run.code()).isZero();
        assertThat(run.out())
                .contains("Radio 101,101,motorola,", "hidden, so a retry", "not tried; name one with --talkgroup")
                .endsWith("Verdict: radio 101 takes texts.\n");
        assertThat(tms("decode --json " + report).columns("text"))
                .contains("A: tms test. Motorola format", "C: tms test. DMR Standard, big-endian", "F");
        assertThat(report).content().doesNotContain("48.8", home.toString());
    }

    @Test
    void aSilentRadioLeadsToForwardToPcAndTheFailureIsRepeatedAtTheEnd() throws Exception {
        Run run = start(COMMAND, "y\nnone\n", "012").finish();

        assertThat(run.code()).isEqualTo(1);
        assertThat(run.out())
                .containsSubsequence("no text appeared", "Forward to PC", "Verdict: 1 failure", "no text appeared");
    }

    @Test
    void theLettersThatAppearedGiveTheFormat() throws Exception {
        Run run = start(COMMAND, "yes\nwhat?\nc, e and f\n", "012").finish();

        assertThat(run.out()).contains("Radio 2,2,dmr-standard-be,", "none, as DMR Standard has none");
        assertThat(run.code()).isZero();
    }
}

package tms.sharing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tms.link.LinkConfig;
import tms.link.sim.SimConfig;
import tms.protocol.Network;
import tms.system.MachineClock;
import tms.system.StateFolder;
import tms.system.Trouble;

class PresenceFileTest {
    private static final LinkConfig CONFIG = SimConfig.of(Network.DEFAULT);

    @TempDir
    Path path;

    private PresenceFile publish(long id, DeliverySettings.Work work) throws IOException {
        var file = new PresenceFile(new StateFolder(path), id);
        file.publish(new Presence(id, 812, Reach.of(work, CONFIG, List.of()), List.of(), Presence.Service.DEFAULT));
        return file;
    }

    private List<Trouble> faultsAfter(Duration time) {
        MachineClock.Reading now = MachineClock.system().read();
        var later = new MachineClock.Reading(
                now.calendar().plus(time), now.bootId(), now.uptime().plus(time));
        return PresenceFile.faults(new StateFolder(path), () -> later).stream()
                .map(Presence.Fault::kind)
                .toList();
    }

    @Test
    void aProcessThatStopsWritingHasStalledAndOneThatClosesHasGone() throws IOException {
        PresenceFile file = publish(7001, DeliverySettings.Work.ALL);
        assertThat(faultsAfter(Duration.ZERO)).isEmpty();
        assertThat(faultsAfter(Duration.ofSeconds(16))).containsExactly(Trouble.STALLED);

        file.close();

        assertThat(faultsAfter(Duration.ofSeconds(16))).isEmpty();
    }

    @Test
    void aListenerThatWasNotToldToEndIsAProblemForAnHourOrUntilItIsForgotten() throws IOException {
        for (DeliverySettings.Work work : DeliverySettings.Work.values()) {
            try (PresenceFile file = publish(7010 + work.ordinal(), work)) {
                file.stayBehind(true);
            }
        }
        assertThat(PresenceFile.running(new StateFolder(path))).isEmpty();
        assertThat(faultsAfter(Duration.ofMinutes(50))).containsExactly(Trouble.SERVICE_ENDED);
        assertThat(faultsAfter(Duration.ofMinutes(61))).isEmpty();

        PresenceFile.forgetEnded(new StateFolder(path));

        assertThat(path).isEmptyDirectory();
    }

    @Test
    void anOwnerThatDoesNotAnswerHasStalled() throws IOException {
        var folder = new StateFolder(path);
        assertThat(SharedLink.probeOwner(folder, CONFIG)).isNull();

        try (var silent = new OwnerElection(folder, CONFIG.name())) {
            silent.claim();

            assertThat(SharedLink.probeOwner(folder, CONFIG)).isEqualTo(OwnerWatchdog.FAULT);
        }
    }
}

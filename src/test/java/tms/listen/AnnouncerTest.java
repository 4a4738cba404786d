package tms.listen;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import tms.FakeProcess;
import tms.protocol.Availability;
import tms.protocol.Network;
import tms.protocol.Target;
import tms.station.FakeAir;
import tms.station.Outcome;
import tms.station.cache.LastHeardStore;
import tms.system.StateFolder;

class AnnouncerTest {
    private final FakeAir air = new FakeAir(1);
    private final List<LastHeardStore.LastHeard> heard = new ArrayList<>();
    private final List<String> offers = new ArrayList<>();
    private final Set<Integer> off = new HashSet<>();
    private Announcer announcer;

    private void hear(int radio, Duration ago, Boolean registered) {
        heard.add(new LastHeardStore.LastHeard(
                Target.radio(radio), air.clock.instant().minus(ago), 0, registered));
    }

    private void start(Set<ListenerRules.Feature> features) {
        var process = new FakeProcess(air, new FakeProcess.Disk());
        var rig = new ListenerRig(air, new StateFolder(Path.of("unused")));
        var rules =
                new ListenerRules(Set.of(), Long.MAX_VALUE, null, null, 3, features, Availability.Capability.LIMITED);
        var context = new ListenerContext(
                rules, Network.DEFAULT, process, air.clock, rig, rig, process.newPrinter(rig.output));
        announcer = new Announcer(
                context,
                (request, finished) -> {
                    offers.add(request.to() + (request.policy().retries() == 0 ? " once" : ""));
                    var status =
                            off.contains(request.to().id()) ? Outcome.Status.UNCONFIRMED : Outcome.Status.DELIVERED;
                    process.schedule(
                            Duration.ofSeconds(1),
                            () -> finished.accept(new Outcome(status, 0, 1, Duration.ZERO, 0, null, false)));
                },
                FakeAir.POLICY);
        announcer.start(() -> List.copyOf(heard), air.clock.instant());
        air.runFor(Duration.ofMinutes(1));
    }

    @Test
    void eachRadioOfTheLastDayAndEachNewOneIsToldOnce() {
        hear(1, Duration.ofHours(23), null);
        hear(2, Duration.ofHours(25), true);
        hear(3, Duration.ofHours(1), false);
        start(Set.of(ListenerRules.Feature.ANNOUNCE));

        for (int radio : List.of(1, 4, 4)) {
            announcer.heard(Target.radio(radio), 0, false);
            hear(radio, Duration.ZERO, null);
        }
        hear(5, Duration.ZERO, null);
        air.runFor(Duration.ofMinutes(5));

        assertThat(offers).containsExactly("1 once", "4", "5");
    }

    @Test
    void aRadioThatWasOffIsToldWhenItIsHeardAndThenNoMore() {
        off.add(1);
        hear(1, Duration.ofHours(1), null);
        start(Set.of(ListenerRules.Feature.ANNOUNCE));
        assertThat(offers).containsExactly("1 once");

        hear(1, Duration.ZERO, null);
        air.runFor(Duration.ofMinutes(5));

        assertThat(offers).containsExactly("1 once", "1");
    }

    @Test
    void nobodyIsToldUnlessTheUserAsksForIt() {
        hear(1, Duration.ofHours(1), null);
        start(Set.of(ListenerRules.Feature.ARS));

        announcer.heard(Target.radio(2), 0, true);

        assertThat(offers).isEmpty();
    }
}

package tms.sharing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.channels.Pipe;
import java.nio.channels.Selector;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import tms.MemoryFolders;
import tms.link.Arrival;
import tms.link.LinkRequirements;
import tms.link.LinkSet;
import tms.link.LinkSettings;
import tms.link.Transport;
import tms.link.homebrew.HomebrewConfig;
import tms.protocol.Network;
import tms.protocol.Port;
import tms.protocol.Service;
import tms.station.FakeAir;
import tms.station.Outcome;
import tms.station.Request;
import tms.system.SelectorLoop;
import tms.system.StateFolder;

/**
 * A guest sends while the owner of the port is killed or hands over, again and again. The scheduler, the owner's registry,
 * the messages and the guest's record are the real ones. The radios and the clock are fakes, driven by one seed.
 */
class SharingSimulationTest {
    private static final int SEEDS = 300;
    private static final int TEXTS = 12;
    private static final Duration TICK = Duration.ofMillis(250);

    @Test
    void eachTextGetsOneTrueOutcomeAndShowsOnceWhoeverOwnsThePort() throws IOException {
        for (int seed = 1; seed <= SEEDS; seed++) {
            try (var site = new Site(seed)) {
                site.run();
                site.assertPromises();
            } catch (AssertionError e) {
                throw new AssertionError("seed " + seed, e);
            }
        }
    }

    private static final class Site implements Transport {
        private final FakeAir air = new FakeAir(1);
        private final Random random;
        private final Selector selector = Selector.open();
        private final PendingRequests requests = new PendingRequests();
        private final Map<String, Outcome> outcomes = new HashMap<>();
        private final Path state = MemoryFolders.create();
        private ClientRegistry owner;
        private IpcChannel guest;

        Site(int seed) throws IOException {
            random = new Random(new SplittableRandom(seed).nextLong());
            int loss = random.nextInt(30);
            air.hears = id -> random.nextInt(100) >= loss;
            air.isHeard = id -> random.nextInt(100) >= loss;
            for (int i = 0; i < TEXTS; i++) {
                String text = "text " + i;
                Request request = FakeAir.request("" + radioOf(i), text, Service.NORMAL, FakeAir.POLICY);
                requests.add(
                        request,
                        outcome -> assertThat(outcomes.put(text, outcome))
                                .as("a second outcome")
                                .isNull());
            }
        }

        private static int radioOf(int text) {
            return 1 + text % 3;
        }

        void run() throws IOException {
            takeOver();
            for (int tick = 0; requests.size() > 0; tick++) {
                assertThat(tick).as("it never ends").isLessThan(10_000);
                owner.serve();
                air.runFor(TICK);
                if (random.nextInt(25) == 0) {
                    endOwner(random.nextBoolean());
                    air.runFor(Duration.ofMillis(random.nextInt(2000)));
                    takeOver();
                } else {
                    owner.flush();
                    read();
                }
            }
        }

        /** An owner that is killed loses what it has not written yet. */
        private void endOwner(boolean killed) throws IOException {
            if (!killed) {
                owner.dismiss();
            }
            air.scheduler = null;
            owner.close();
            read();
            guest.close();
            selector.selectNow();
        }

        private void takeOver() throws IOException {
            air.startScheduler(new StateFolder(state), random);
            Pipe toOwner = Pipe.open();
            Pipe fromOwner = Pipe.open();
            guest = new IpcChannel(fromOwner.source(), toOwner.sink(), selector, air.clock);
            var client = new ConnectedClient(new IpcChannel(toOwner.source(), fromOwner.sink(), selector, air.clock));
            var services =
                    new ClientRegistry.Services(this, air.scheduler, new SelectorLoop(selector, air.clock), null, null);
            owner = new ClientRegistry(client, services, selector, air.clock);
            var requirements =
                    new LinkRequirements(Set.of(Port.TMS), Set.of(), LinkRequirements.Role.SENDER, List.of());
            guest.send(
                    new IpcMessage.Hello(Network.DEFAULT, requirements, new HomebrewConfig.Identity(1, 2, 1), false));
            requests.submitAll(guest);
            guest.flush();
        }

        private void read() throws IOException {
            for (IpcMessage message = guest.receive(); message != null; message = guest.receive()) {
                if (message instanceof IpcMessage.Trying trying) {
                    requests.trying(trying.id(), trying.progress());
                } else if (message instanceof IpcMessage.Finished finished) {
                    requests.finished(finished.id(), finished.outcome());
                }
            }
        }

        void assertPromises() {
            for (int i = 0; i < TEXTS; i++) {
                String text = "text " + i;
                Outcome outcome = outcomes.get(text);
                assertThat(outcome.status()).as(text).isIn(Outcome.Status.DELIVERED, Outcome.Status.UNCONFIRMED);
                assertThat(outcome.attempts())
                        .as(text)
                        .isEqualTo(Collections.frequency(air.texts(), text))
                        .isBetween(1, 3);
                if (outcome.status() == Outcome.Status.DELIVERED) {
                    assertThat(air.screens.get(radioOf(i))).contains(text);
                }
            }
            for (List<String> screen : air.screens.values()) {
                assertThat(screen)
                        .doesNotHaveDuplicates()
                        .isSortedAccordingTo(Comparator.comparing(text -> Integer.parseInt(text.substring(5))));
            }
        }

        @Override
        public LinkSet attach(Network network, LinkRequirements requirements, LinkSettings settings) {
            return air.links(FakeAir.config());
        }

        @Override
        public void poll(Consumer<Arrival> receiver) {}

        @Override
        public void close() throws IOException {
            owner.close();
            guest.close();
            selector.close();
            for (File file : state.toFile().listFiles()) {
                Files.delete(file.toPath());
            }
            Files.delete(state);
        }
    }
}

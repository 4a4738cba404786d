package tms.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tms.delivery.RequestFactory;
import tms.link.LinkConfig;
import tms.link.Via;
import tms.link.control.ControlStationConfig;
import tms.message.Composer;
import tms.message.Contacts;
import tms.message.Draft;
import tms.message.Format;
import tms.message.Targets;
import tms.protocol.Network;
import tms.protocol.Text;
import tms.station.FakeAir;
import tms.station.SendPolicy;
import tms.strings.BadInputException;
import tms.system.StateFolder;

class OutboxTest {
    private static final ControlStationConfig PLAN =
            new ControlStationConfig(Network.DEFAULT, List.of(), false, 0, null);
    private static final SendPolicy POLICY = new SendPolicy(null, 2, 25, false, false);
    private static final Duration DAY = Duration.ofDays(1);

    @TempDir
    Path folder;

    private final FakeAir air = new FakeAir(1);
    private final List<String> settled = new ArrayList<>();
    private Outbox outbox;
    private OutboxDispatcher courier;

    @BeforeEach
    void open() {
        outbox = new Outbox(new StateFolder(folder), air.clock);
        courier = courier(PLAN);
    }

    private OutboxDispatcher courier(LinkConfig linkConfig) {
        return new OutboxDispatcher(
                new StateFolder(folder),
                linkConfig,
                air.session(radio -> courier.heard(radio)),
                POLICY,
                air.clock,
                text -> settled.add(((Text) text.pdu()).body() + " " + text.status()),
                fault -> settled.add(fault.getMessage()));
    }

    @AfterEach
    void close() throws IOException {
        outbox.close();
        courier.close();
    }

    private List<Long> queue(String targets, String text, Duration life) throws IOException {
        var composer = new Composer(new Composer.Limits(20, true, 1500, false), warning -> {});
        return outbox.add(
                Scope.of(PLAN),
                new RequestFactory(PLAN, Via.ANY, POLICY)
                        .texts(
                                Targets.parse(targets, Contacts.NONE),
                                Draft.of(text, "", Format.MOTOROLA),
                                composer,
                                null),
                life);
    }

    private void runFor(Duration time) {
        for (Instant end = air.clock.instant().plus(time); air.clock.instant().isBefore(end); ) {
            courier.glance();
            air.runFor(OutboxDispatcher.GLANCE);
        }
    }

    private List<String> statuses(boolean all) throws IOException {
        List<String> statuses = new ArrayList<>();
        outbox.list(all, text -> statuses.add(text.status()));
        return statuses;
    }

    @Test
    void aSilentRadioIsTriedAfterAMinuteAndThenLessAndLessOftenWithOneNumber() throws IOException {
        air.hears = id -> false;
        queue("1", "first", Duration.ofHours(2));
        queue("1", "behind", Duration.ofHours(1));
        runFor(Duration.ofHours(3));
        assertThat(air.seconds()).containsExactly(0L, 60L, 180L, 420L, 900L, 1860L, 3660L, 5460L);
        assertThat(air.sent.stream().map(FakeAir.Sent::pdu).distinct()).hasSize(1);
        assertThat(settled).containsExactly("behind expired", "first expired");
    }

    @Test
    void hearingARadioMakesItsTextDueAtMostOnceAMinute() throws IOException {
        air.hears = id -> false;
        queue("1", "a", DAY);
        queue("1", "b", DAY);
        for (int i = 0; i < 13; i++) {
            runFor(Duration.ofSeconds(5));
            air.hears = id -> air.sent.size() > 2;
            air.speak(1);
        }
        runFor(Duration.ofSeconds(5));
        assertThat(air.seconds()).containsExactly(0L, 5L, 65L, 66L);
        assertThat(settled).containsExactly("a delivered", "b delivered");
    }

    @Test
    void retriesYieldToAllElse() throws IOException {
        air.hears = id -> id > 20;
        queue("1-20", "old", DAY);
        runFor(Duration.ofSeconds(59));
        IntStream.rangeClosed(21, 30).forEach(id -> air.add("" + id, "direct"));
        queue("31", "new", DAY);
        runFor(Duration.ofMinutes(2));
        assertThat(air.texts().subList(20, 31)).doesNotContain("old");
        assertThat(air.texts().get(31)).isEqualTo("old");
    }

    @Test
    void aLinkThatIsDownCostsNoTryAndAnExpiredOrCancelledTextNeverGoes() throws IOException {
        air.stations.get(0).unplugged = true;
        queue("1", "stale", Duration.ofMinutes(5));
        List<Long> wrong = queue("2", "wrong", DAY);
        queue("2", "right", DAY);
        runFor(Duration.ofMinutes(10));
        assertThat(outbox.cancel(wrong)).allMatch(QueuedText::isCancelled);
        runFor(OutboxDispatcher.GLANCE);
        air.stations.get(0).unplugged = false;
        runFor(Duration.ofSeconds(5));
        assertThat(air.texts()).containsExactly("right");
        assertThat(statuses(true)).containsExactly("expired", "cancelled", "delivered");
        air.clock.advance(Duration.ofDays(31));
        assertThat(statuses(true)).isEmpty();
    }

    @Test
    void aRepeatOfTheLastTextRenewsItEvenInParts() throws IOException {
        List<Long> parts = queue("1", "a text that goes in two parts", Duration.ofSeconds(5));
        assertThat(queue("1", "a text that goes in two parts", DAY)).hasSize(2).isEqualTo(parts);
        queue("1", "clear", DAY);
        assertThat(queue("1", "a text that goes in two parts", DAY)).doesNotContainAnyElementsOf(parts);
        air.clock.advance(Duration.ofHours(1));
        assertThat(statuses(false)).hasSize(5);
    }

    @Test
    void aListPastTheLimitIsNotStoredAtAll() throws IOException {
        queue("1-99999", "a", DAY);
        assertThatThrownBy(() -> queue("1-2", "b", DAY))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("100,000");
        assertThat(outbox.waiting()).containsExactly(Map.entry(Scope.of(PLAN), 99_999L));
    }

    @Test
    void onlyOneCourierDeliversAndOnlyForItsOwnNetwork() throws IOException {
        queue("1", "a", DAY);
        try (OutboxDispatcher trial =
                        courier(new ControlStationConfig(new Network(127, 225), List.of(), false, 0, null));
                OutboxDispatcher second = courier(PLAN)) {
            trial.glance();
            air.run();
            assertThat(air.sent).isEmpty();
            courier.glance();
            second.glance();
            runFor(Duration.ofSeconds(5));
        }
        assertThat(air.texts()).containsExactly("a");
    }

    @Test
    void aLaterVersionMigratesAndAnEarlierOneKeepsItsHandsOff() throws IOException {
        queue("1", "a", DAY);
        outbox.close();
        List<String> steps = new ArrayList<>(Schema.STEPS);
        steps.add("ALTER TABLE texts ADD COLUMN colour TEXT DEFAULT 'red'; ALTER TABLE missing ADD COLUMN x");
        try (var broken = new Database(new StateFolder(folder), steps)) {
            assertThatThrownBy(broken::hasChanged).hasMessageContaining("missing");
        }
        assertThat(statuses(false)).hasSize(1);
        outbox.close();
        steps.set(Schema.STEPS.size(), "ALTER TABLE texts ADD COLUMN colour TEXT DEFAULT 'red'");
        try (var later = new Database(new StateFolder(folder), steps)) {
            assertThat(later.rows("SELECT text || colour FROM texts", row -> row.getString(1)))
                    .containsExactly("ared");
        }
        byte[] before = Files.readAllBytes(folder.resolve(Database.FILE));
        assertThatThrownBy(() -> queue("1", "b", DAY)).hasMessageContaining("newer tms");
        assertThat(folder.resolve(Database.FILE)).hasBinaryContent(before);
    }

    @Test
    void aDamagedFileIsReportedAndLeft() throws IOException {
        Path file = Files.writeString(folder.resolve(Database.FILE), "junk".repeat(2000));
        assertThatThrownBy(() -> queue("1", "a", DAY)).hasMessageContainingAll(file.toString(), "damaged");
        assertThat(file).hasContent("junk".repeat(2000));
    }
}

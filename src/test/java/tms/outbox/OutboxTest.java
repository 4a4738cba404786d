package tms.outbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tms.MemoryFolders;
import tms.link.Via;
import tms.link.control.ControlStationConfig;
import tms.protocol.Network;
import tms.protocol.PlainText;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.station.FakeAir;
import tms.station.Request;
import tms.store.Store;
import tms.store.StoreUnavailableException;
import tms.strings.BadInputException;
import tms.system.Platform;

class OutboxTest {
    private static final ControlStationConfig CONFIG = FakeAir.config();
    private static final Duration DAY = OutboxRig.DAY;

    @TempDir(factory = MemoryFolders.class)
    Path folder;

    private OutboxRig rig;

    @BeforeEach
    void open() {
        rig = new OutboxRig(folder, 1, 1);
    }

    @AfterEach
    void close() throws IOException {
        rig.close();
    }

    private static Request request(String target, String text) {
        return FakeAir.request(target, text, Service.NORMAL, FakeAir.POLICY);
    }

    private List<Long> queueParts(Duration life, String... parts) throws IOException {
        return rig.add(
                CONFIG, List.of(Stream.of(parts).map(part -> request("1", part)).toList()), OutboxRig.options(life));
    }

    private List<Long> queueList(int count, String text) throws IOException {
        return rig.add(
                CONFIG,
                IntStream.rangeClosed(1, count)
                        .mapToObj(id -> List.of(request("" + id, text)))
                        .toList(),
                OutboxRig.options(DAY));
    }

    private List<QueuedText> waiting() throws IOException {
        List<QueuedText> texts = new ArrayList<>();
        rig.outbox.list(false, texts::add);
        return texts;
    }

    @Test
    void eachTextOfAListIsStoredWithItsOwnOptions() throws IOException {
        var fixed = request("6", "f").numbered(7, Request.Numbering.FIXED);
        List<Request> requests = List.of(
                request("1", "a"),
                new Request(Target.radio(2), new Text(0, true, "", "Pump", "b"), Via.ANY, FakeAir.POLICY),
                new Request(Target.radio(2), new Text(0, true, "77", "Pump", "b"), Via.ANY, FakeAir.POLICY),
                request("3", "c"),
                FakeAir.request("4", "d", Service.PRIORITY, FakeAir.POLICY),
                request("5", "e"),
                fixed,
                request("7", "g"),
                request("tg:9", "h"),
                new Request(Target.radio(8), new PlainText("i"), Via.ANY, FakeAir.POLICY),
                new Request(Target.radio(9), new PlainText("j"), new Via(0, 4061, 0), FakeAir.POLICY));

        assertThat(rig.add(CONFIG, requests.stream().map(List::of).toList(), OutboxRig.options(DAY)))
                .containsExactly(1L, 2L, 3L, 4L, 5L, 6L, 7L, 8L, 9L, 10L, 11L);
        assertThat(waiting().stream().map(text -> text.request(FakeAir.POLICY))).containsExactlyElementsOf(requests);
        assertThat(waiting()).extracting(text -> text.times().due() != null).containsOnlyOnce(false);
    }

    @Test
    void aRepeatOfTheLastTextRenewsItEvenInParts() throws IOException {
        List<Long> parts = queueParts(Duration.ofSeconds(5), "1/2 a", "2/2 b");
        assertThat(queueParts(DAY, "1/2 a", "2/2 b")).hasSize(2).isEqualTo(parts);
        queueParts(DAY, "clear");
        assertThat(queueParts(DAY, "1/2 a", "2/2 b")).doesNotContainAnyElementsOf(parts);
        rig.air.clock.advance(Duration.ofHours(1));

        assertThat(waiting()).hasSize(5);
    }

    @Test
    void aRepeatWithinOneListIsMergedToo() throws IOException {
        List<List<Request>> texts = Stream.of("a", "a", "b")
                .map(text -> List.of(request("1", text)))
                .toList();

        assertThat(rig.add(CONFIG, texts, OutboxRig.options(DAY))).containsExactly(1L, 1L, 2L);
    }

    @Test
    void theSameWordsAreNoRepeatIfTheyHaveExpiredOrGoAnotherWay() {
        long id = rig.queue("tg:1", "a", Service.NORMAL, Duration.ofSeconds(1));
        rig.air.runSeconds(2);
        var otherGroups = new ControlStationConfig(new Network(12, 226), List.of(), false, 0, null);
        var otherPort = new Request(Target.group(1), request("tg:1", "a").pdu(), new Via(0, 4061, 0), FakeAir.POLICY);

        assertThat(List.of(
                        id,
                        rig.queue("tg:1", "a"),
                        rig.queue("tg:1", "a", Service.PRIORITY, DAY),
                        rig.queue("tg:1", "a"),
                        rig.queue(FakeAir.config(FakeAir.SECOND), request("tg:1", "a"), DAY),
                        rig.queue("tg:1", "a"),
                        rig.queue(otherGroups, request("tg:1", "a"), DAY),
                        rig.queue("tg:1", "a"),
                        rig.queue(CONFIG, otherPort, DAY)))
                .doesNotHaveDuplicates();
    }

    @Test
    void aListPastTheLimitIsNotStoredAtAll() throws IOException {
        queueList(99_999, "a");

        assertThatThrownBy(() -> queueList(2, "b"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("100,000");
        assertThat(queueList(1, "b")).containsExactly(100_000L);
        assertThat(rig.outbox.backlogs())
                .containsExactly(new Backlog(Scope.of(CONFIG, Target.radio(1)), 4007, 100_000));
    }

    @Test
    void cancellingNamesAnUnknownIdAndThenCancelsNothing() throws IOException {
        assertThatThrownBy(() -> rig.outbox.cancel(List.of(1L))).hasMessageContaining("no text 1");
        assertThat(rig.outbox.cancel(List.of())).isEmpty();
        assertThat(folder).isEmptyDirectory();
        queueList(3, "a");
        assertThatThrownBy(() -> rig.outbox.cancel(List.of(1L, 9L))).hasMessageContaining("no text 9");
        rig.outbox.cancel(rig.outbox.waitingFor(Set.of(Target.radio(2))));

        assertThat(rig.statuses()).containsExactly("queued", "cancelled", "queued");
    }

    @Test
    void queueingDeletesWhatIsOlderThanThirtyDays() {
        long old = rig.queue("1", "a");
        rig.air.clock.advance(Duration.ofDays(32));
        assertThat(rig.statuses()).isEmpty();
        rig.queue("2", "b");

        assertThat(rig.text(old)).isNull();
    }

    @Test
    void aDamagedFileIsReportedAndLeft() throws IOException {
        Path file = Files.writeString(folder.resolve(Store.FILE), "junk".repeat(2000));

        assertThatThrownBy(() -> queueList(1, "a")).hasMessageContainingAll(file.toString(), "damaged");
        assertThat(file).hasContent("junk".repeat(2000));
    }

    @Test
    void anEditedRowIsNamed() throws IOException {
        queueList(1, "a");
        try (var store = rig.store) {
            store.write(Store.Durability.KILL, tx -> tx.update("UPDATE texts SET target = 'nobody'"));
        }

        assertThatThrownBy(this::waiting).hasMessageContainingAll("damaged", "in row 1", "nobody");
    }

    @Test
    void aFullDiskIsCalledFullAndStoresNothing() throws IOException {
        queueList(1, "a");
        try (var store = rig.store) {
            Store.Work<Integer> overflow = tx -> {
                tx.number("PRAGMA max_page_count = 1");
                return tx.update("UPDATE texts SET text = hex(zeroblob(100000))");
            };
            assertThatThrownBy(() -> store.write(Store.Durability.KILL, overflow))
                    .isInstanceOf(StoreUnavailableException.class)
                    .hasMessageContaining("the disk is full");
        }
        assertThat(((Text) rig.text(1).pdu()).body()).isEqualTo("a");
    }

    @Test
    void aSharedFoldersFilesAreItsGroupsAndAForgedJournalIsRefused() throws IOException {
        assumeTrue(Platform.current() != Platform.WINDOWS);
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwx---"));
        queueList(1, "a");
        for (String suffix : List.of("", "-wal", "-shm")) {
            assertThat(PosixFilePermissions.toString(
                            Files.getPosixFilePermissions(folder.resolve(Store.FILE + suffix))))
                    .isEqualTo("rw-rw----");
        }
        rig.closeFiles();
        Files.writeString(folder.resolve(Store.FILE + "-journal"), "forged");

        assertThatThrownBy(this::waiting).hasMessageContaining("was not made by tms");
    }

    @Test
    void aFileThatHasBeenReplacedIsOpenedAnew() throws IOException {
        queueList(2, "a");
        for (String name : rig.folder.list(Store.FILE, "")) {
            Files.move(folder.resolve(name), folder.resolve("old-" + name));
        }

        assertThat(queueList(1, "b")).containsExactly(1L);
    }

    @Test
    void failuresAreCountedOnlyForTheirNetworkAndPeriod() throws IOException {
        assertThat(new Outbox(rig.store(CONFIG)).hasUnfinished()).isFalse();
        rig.queue("1", "a", Service.NORMAL, Duration.ofSeconds(1));
        rig.air.runSeconds(10);
        assertThat(List.of(
                        new Outbox(rig.store(CONFIG)).hasUnfinished(),
                        new Outbox(rig.store(OutboxRig.hotspot())).hasUnfinished()))
                .containsExactly(true, false);
        rig.start();
        rig.air.runSeconds(1);

        assertThat(new Outbox(rig.store(CONFIG)).hasFailedWithin(Duration.ofSeconds(11)))
                .isTrue();
        assertThat(new Outbox(rig.store(CONFIG)).hasFailedWithin(Duration.ofSeconds(9)))
                .isFalse();
        assertThat(new Outbox(rig.store(OutboxRig.hotspot())).hasFailedWithin(DAY))
                .isFalse();
    }
}

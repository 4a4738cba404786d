package tms.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tms.Bytes;
import tms.FakeClock;
import tms.MemoryFolders;
import tms.listen.hook.TaskTable;
import tms.outbox.OutboxRig;
import tms.station.FakeAir;
import tms.system.FolderLock;
import tms.system.StateFolder;

class MigrationTest {
    private static final long NOW = FakeClock.START.toEpochMilli();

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

    /**
     * Rows as 0.2.0 left them: delivered, tried and waiting, behind that one, urgent but behind it too, and for a
     * talkgroup.
     */
    private void storeVersion1() throws IOException, SQLException {
        try (var raw = new RawStore(rig.folder)) {
            Transaction tx = raw.tx;
            tx.execute(Migration.script("migration-1") + "PRAGMA user_version = 1");
            tx.update("""
                    INSERT INTO texts (link, cai, group_cai, subject, address, format, port, queued_ms, expires_ms,
                        target, text, service, ack_requested, status, tries, seq, urgency, due_ms, tried_ms, finished_ms)
                    SELECT 'control-station', 12, 225, '', '', 'motorola', 0, ?1 - 9000, ?1 + 9000000, * FROM (VALUES
                        ('1', 'done', 'normal', 1, 'delivered', 1, 4, -1, NULL, ?1 - 8000, ?1 - 7000),
                        ('2', 'tried', 'normal', 1, 'queued', 1, 13, -1, ?1 + 30000, ?1 - 5000, NULL),
                        ('2', 'behind', 'normal', 1, 'queued', 0, NULL, 0, NULL, NULL, NULL),
                        ('3', 'routine', 'normal', 1, 'queued', 0, NULL, 0, ?1 - 9000, NULL, NULL),
                        ('3', 'urgent', 'immediate', 1, 'queued', 0, NULL, 2, NULL, NULL, NULL),
                        ('tg:9', 'group', 'priority', 0, 'queued', 0, NULL, 1, ?1 - 9000, NULL, NULL))""", NOW);
            tx.update("""
                    INSERT INTO chores (message_id, link, cai, group_cai, user, command, holder, received_ms, source, station, port, local_port, payload)
                    VALUES ('00ff', 'control-station', 12, 225, ?, 'hook', 5, ?, '12.0.0.7', '0.0.0.0', 4007, 4007, x'0102')""", RawStore.user(), NOW - 1000);
        }
    }

    @Test
    void anOutboxOfVersion1OpensWholeAndIsDelivered() throws Exception {
        storeVersion1();
        assertThat(rig.statuses()).containsExactly("delivered", "queued", "queued", "queued", "queued", "queued");
        rig.start();
        rig.air.runSeconds(60);

        assertThat(rig.air.texts()).containsExactly("urgent", "group", "routine", "tried", "behind");
        assertThat(List.of(rig.air.seconds().get(3), rig.air.numbers().get(3))).containsExactly(30L, 13);
        assertThat(rig.queue("1", "new")).isEqualTo(7);
        var tasks = new TaskTable(rig.folder, 1);
        assertThat(rig.store(FakeAir.config())
                        .<List<TaskTable.Task>>write(Store.Durability.KILL, tx -> tasks.adopt(tx, "hook", false)))
                .map(TaskTable.TextTask.class::cast)
                .extracting(task -> task.messageId() + " " + task.age().toSeconds() + " "
                        + Bytes.hex(task.datagram().payload()))
                .containsExactly("00ff 61 0102");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "outbox-control-station-12-225.lock",
                "chores.lock",
                "deliverer_7_ALL_control-station_12_225_0.lock",
                "listener_7.lock",
                "service_7.lock",
                "process-4-7.lock"
            })
    void itIsNotMigratedBeneathAnOlderListener(String lockName) throws Exception {
        storeVersion1();
        try (var lock = new FolderLock(rig.folder, lockName);
                var older = new RawStore(rig.folder)) {
            assertThat(lock.take()).isTrue();
            assertThatThrownBy(rig::statuses).hasMessageContainingAll("older tms", "Restart it");
            assertThat(older.tx.number("PRAGMA user_version")).isEqualTo(1);
        }
        assertThat(rig.statuses()).hasSize(6);
    }

    @Test
    void aStepThatFailsChangesNothing() throws Exception {
        storeVersion1();
        try (var raw = new RawStore(rig.folder)) {
            raw.tx.execute("CREATE TABLE counters (name)");
            assertThatThrownBy(rig::statuses).hasMessageContaining("counters");
            assertThat(raw.tx.number("PRAGMA user_version")).isEqualTo(1);
            assertThat(raw.tx.has("chores")).isTrue();
        }
    }

    @Test
    void aNewerReleasesStoreIsLeftAlone() throws Exception {
        rig.queue("1", "a");
        rig.closeFiles();
        try (var raw = new RawStore(rig.folder)) {
            raw.tx.execute("PRAGMA user_version = " + (Migration.VERSION + 1));
        }
        byte[] before = Files.readAllBytes(folder.resolve(Store.FILE));
        assertThatThrownBy(() -> rig.queue("1", "b")).hasMessageContaining("newer tms");
        assertThat(folder.resolve(Store.FILE)).hasBinaryContent(before);
    }

    @Test
    void theSchemaFileIsWhatTheMigrationsLeadTo() throws Exception {
        try (var migrated = new RawStore(new StateFolder(folder.resolve("migrated")));
                var fresh = new RawStore(new StateFolder(folder.resolve("fresh")))) {
            for (int version = 1; version <= Migration.VERSION; version++) {
                migrated.tx.execute(Migration.script("migration-" + version));
            }
            fresh.tx.execute(Migration.script("schema"));
            assertThat(shape(fresh.tx)).containsExactlyInAnyOrderElementsOf(shape(migrated.tx));
        }
    }

    @Test
    void theManualsColumnsOfTextsCanBeQueried() throws Exception {
        String manual = Files.readString(Path.of("docs/store.md"));
        List<String> promised = Pattern.compile("`(\\w+)`(?=, `| \\| [A-Z])")
                .matcher(manual.substring(manual.indexOf("| Columns of"), manual.indexOf("## The other files")))
                .results()
                .map(name -> name.group(1))
                .skip(1)
                .toList();
        try (var fresh = new RawStore(new StateFolder(folder.resolve("fresh")))) {
            fresh.tx.execute(Migration.script("schema"));
            assertThat(fresh.tx.rows("SELECT name FROM pragma_table_info('texts')", row -> row.getString(1)))
                    .containsAll(promised);
        }
        assertThat(promised).hasSize(31);
    }

    /** All but the order of the columns, and the layout of the statements. */
    private static List<String> shape(Transaction tx) throws SQLException {
        String query = """
        SELECT concat_ws(' ', m.name, c.name, c.type, c."notnull", c.dflt_value, c.pk, m.sql LIKE '%AUTOINCREMENT%')
          FROM sqlite_master AS m, pragma_table_info(m.name) AS c WHERE m.type = 'table'
        UNION ALL SELECT concat_ws(' ', m.name, i.seqno, i.name) FROM sqlite_master AS m, pragma_index_info(m.name) AS i WHERE m.type = 'index'
        UNION ALL SELECT sql FROM sqlite_master WHERE type <> 'table' AND sql IS NOT NULL""";
        return tx.rows(query, row -> row.getString(1).replaceAll("\\s", ""));
    }

    @Test
    void anotherProgramsDatabaseIsLeftAlone() throws Exception {
        try (var raw = new RawStore(rig.folder)) {
            Transaction tx = raw.tx;
            tx.execute("CREATE TABLE recipes (name)");
        }

        assertThatThrownBy(rig::statuses).hasMessageContaining("some other program's");
    }
}

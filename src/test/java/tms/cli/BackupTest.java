package tms.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class BackupTest extends LoopbackSite {
    private Path store() {
        return home.resolve(".local/state/tms/outbox.db");
    }

    private List<String> waiting() throws Exception {
        return tms("outbox --json").columns("text");
    }

    private Path backUpOneText() throws Exception {
        tms("send --queue 3 Old");
        Path copy = home.resolve("copy.db");
        assertThat(tms("outbox backup " + copy).code()).isZero();
        return copy;
    }

    @Test
    void aBackupOfARunningServiceIsPrivateAndComesBackOnceThatHasEnded() throws Exception {
        Background listener = listen("");
        Path copy = backUpOneText();
        tms("send --queue 4 New");
        assertThat(Files.getPosixFilePermissions(copy)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
        assertThat(tms("outbox restore " + copy).code()).isEqualTo(3);
        listener.stop();

        Run restore = tms("outbox restore --json " + copy);

        assertThat(waiting()).containsExactly("Old");
        tms("outbox restore " + restore.columns("replaced").get(0));
        assertThat(waiting()).containsExactly("Old", "New");
    }

    @Test
    void aDamagedStoreIsNotBackedUpAndIsKeptByARestore() throws Exception {
        Path copy = backUpOneText();
        byte[] good = Files.readAllBytes(copy);
        byte[] damaged = Files.readAllBytes(store());
        Arrays.fill(damaged, damaged.length - 4096, damaged.length, (byte) 0xA5);
        Files.write(store(), damaged);

        assertThat(tms("outbox backup " + copy).err()).contains("outbox.db is damaged");
        assertThat(tms("outbox restore " + copy).code()).isZero();

        assertThat(copy).hasBinaryContent(good);
        assertThat(store().resolveSibling("replaced-1.db")).hasBinaryContent(damaged);
        assertThat(waiting()).containsExactly("Old");
    }

    @Test
    void whatIsNoSoundBackupChangesNothing() throws Exception {
        Path copy = backUpOneText();
        byte[] good = Files.readAllBytes(copy);
        byte[] newer = good.clone();
        newer[63] = 99; // user_version
        byte[] blank = good.clone();
        blank[63] = 0;
        byte[] damaged = good.clone();
        Arrays.fill(damaged, good.length - 4096, good.length, (byte) 0xA5);

        for (byte[] bad :
                List.of(new byte[0], "No store".getBytes(UTF_8), Arrays.copyOf(good, 9000), newer, blank, damaged)) {
            Files.write(copy, bad);
            tms("outbox restore " + copy).assertRefused(copy.toString(), "nothing was restored");
        }

        assertThat(waiting()).containsExactly("Old");
        assertThat(store().resolveSibling("replaced-1.db")).doesNotExist();
    }

    @Test
    void aBackupReplacesOnlyAnotherBackup() throws Exception {
        assertThat(tms("outbox backup " + home.resolve("copy.db")).err()).contains("there is no store");
        Path copy = backUpOneText();
        Path notes = Files.writeString(home.resolve("notes.txt"), "Mine");

        assertThat(tms("outbox backup " + copy).code()).isZero();
        tms("outbox backup " + notes).assertRefused("is no backup");
        tms("outbox backup " + store()).assertRefused("the store itself");
        tms("outbox backup " + home).assertRefused("is a folder");

        assertThat(notes).hasContent("Mine");
        assertThat(waiting()).containsExactly("Old");
    }
}

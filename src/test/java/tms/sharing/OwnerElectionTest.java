package tms.sharing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.MemoryFolders;
import tms.system.StateFolder;

@EnabledOnOs(OS.LINUX)
class OwnerElectionTest {
    @TempDir(factory = MemoryFolders.class)
    Path path;

    private OwnerElection election() {
        return new OwnerElection(new StateFolder(path), "link");
    }

    private Path socket() {
        return path.resolve(new StateFolder(path).list("", ".sock").get(0));
    }

    private boolean canJoin() throws IOException {
        try (SocketChannel joined = election().join()) {
            return joined != null;
        }
    }

    @Test
    void oneCommandOwnsThePortAndTheNextKnowsWhetherOthersWereLeftBehind() throws IOException {
        try (OwnerElection first = election();
                OwnerElection second = election()) {
            assertThat(first.claim()).isTrue();
            assertThat(first.isInherited()).isFalse();
            assertThat(second.claim()).isFalse();
            assertThat(canJoin()).isTrue();
            first.release();
            assertThat(canJoin()).isFalse();

            assertThat(second.claim()).isTrue();
            assertThat(second.isInherited()).isTrue();
        }
        assertThat(new StateFolder(path).list("", ".sock")).isEmpty();
    }

    @Test
    void anOwnerWhoseSocketHasBeenDeletedMakesItAnew() throws IOException {
        try (OwnerElection owner = election()) {
            owner.claim();
            Files.delete(socket());
            assertThat(owner.isIntact()).isFalse();

            assertThat(owner.reclaim()).isTrue();
            assertThat(owner.isIntact()).isTrue();
            assertThat(canJoin()).isTrue();
        }
    }

    /** Whoever may write to the socket may transmit. */
    @ParameterizedTest
    @CsvSource({"rwx------, rw-------", "rwxrwx---, rw-rw----"})
    void theSocketIsOpenToTheGroupOnlyInASharedFolder(String folderRights, String socketRights) throws IOException {
        Files.setPosixFilePermissions(path, PosixFilePermissions.fromString(folderRights));
        try (OwnerElection owner = election()) {
            owner.claim();

            assertThat(Files.getPosixFilePermissions(socket()))
                    .isEqualTo(PosixFilePermissions.fromString(socketRights));
        }
    }

    @Test
    void eachNetworkNamespaceHasASocketOfItsOwn() throws IOException {
        Object namespace = Files.getAttribute(Path.of("/proc/self/ns/net"), "unix:ino");
        try (OwnerElection owner = election()) {
            owner.claim();

            assertThat(socket()).hasFileName("link-" + namespace + ".sock");
        }
    }
}

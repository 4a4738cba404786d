package tms.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs({OS.LINUX, OS.MAC})
class FoldersTest {
    @TempDir
    Path home;

    private Path folder(String name, String rights) throws IOException {
        return Files.setPosixFilePermissions(
                Files.createDirectories(home.resolve(name)), PosixFilePermissions.fromString(rights));
    }

    private static String rights(Path file) throws IOException {
        return PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
    }

    @Test
    void filesAreAsPrivateAsTheirFolder() throws IOException {
        Path made = new StateFolder(home.resolve("new")).ensureFile("a");
        assertThat(List.of(rights(made.getParent()), rights(made))).containsExactly("rwx------", "rw-------");
        assertThat(rights(new StateFolder(folder("shared", "rwxrwx---")).ensureFile("a")))
                .isEqualTo("rw-rw----");
    }

    @Test
    void aMemberCannotPointAFileOutOfTheFolder() throws IOException {
        var shared = new StateFolder(folder("shared", "rwxrwx---"));
        Path victim = Files.writeString(home.resolve("victim"), "mine");
        Files.createSymbolicLink(shared.resolve("soft"), victim);
        Files.createSymbolicLink(shared.resolve("dangling"), home.resolve("new"));
        Files.createLink(shared.resolve("hard"), victim);
        for (String name : List.of("soft", "dangling", "hard")) {
            assertThatThrownBy(() -> shared.open(name)).hasMessageContaining("not a plain file");
        }
        assertThat(home.resolve("new")).doesNotExist();
    }

    @Test
    void aLockIsTakenAgainAfterItsFileIsDeleted() throws IOException {
        var state = new StateFolder(home);
        try (var lock = new FolderLock(state, "a.lock")) {
            assertThat(List.of(FolderLock.isTaken(state, "a.lock"), lock.take(), FolderLock.isTaken(state, "a.lock")))
                    .containsExactly(false, true, true);
            Files.delete(state.resolve("a.lock"));
            assertThat(List.of(lock.isHeld(), lock.take(), state.has("a.lock"))).containsExactly(false, true, true);
        }
    }

    @Test
    void nativeCodeIsLoadedOnlyFromWhereNoOtherUserCanWrite() throws IOException {
        folder("open", "rwxrwxrwx");
        assertThat(NativeLibraries.isPrivate(folder("open/mine", "rwx------"))).isFalse();
        assertThat(NativeLibraries.isPrivate(folder("group", "rwxrwx---"))).isFalse();
        assertThat(NativeLibraries.isPrivate(folder("mine", "rwxr-xr-x"))).isTrue();
        List<Path> lent = new ArrayList<>();
        NativeLibraries.inPrivateFolder(lent::add);
        assertThat(lent).singleElement().satisfies(folder -> assertThat(folder).doesNotExist());
    }
}

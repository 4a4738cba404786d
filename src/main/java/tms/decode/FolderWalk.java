package tms.decode;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Finds the files in a folder and its subfolders. */
public final class FolderWalk {
    private FolderWalk() {}

    /** Visits them in the order of their names. A link to a folder is not followed, and a pipe or a device is not read. */
    public static void walk(Path folder, Consumer<Path> visitor, Consumer<IOException> faults) {
        List<Path> entries;
        try (Stream<Path> listed = Files.list(folder)) {
            entries = listed.sorted().toList();
        } catch (IOException | UncheckedIOException e) {
            faults.accept(new IOException("cannot read the folder " + folder, e));
            return;
        }
        for (Path entry : entries) {
            if (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
                walk(entry, visitor, faults);
            } else if (Files.isRegularFile(entry)) {
                visitor.accept(entry);
            }
        }
    }
}

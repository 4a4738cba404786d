package tms;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Makes temporary folders in memory where the system can, since the outbox's tests commit thousands of times. */
public final class MemoryFolders implements org.junit.jupiter.api.io.TempDirFactory {
    public static Path create() throws IOException {
        Path memory = Path.of("/dev/shm");
        return Files.isWritable(memory)
                ? Files.createTempDirectory(memory, "tms-test")
                : Files.createTempDirectory("tms-test");
    }

    @Override
    public Path createTempDirectory(
            org.junit.jupiter.api.extension.AnnotatedElementContext element,
            org.junit.jupiter.api.extension.ExtensionContext extension)
            throws IOException {
        return create();
    }
}

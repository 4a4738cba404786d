package tms.system;

import java.io.IOException;
import java.nio.file.Files;

/** A private state folder that lasts for one command. */
public final class TemporaryFolder implements AutoCloseable {
    private final StateFolder folder = new StateFolder(Files.createTempDirectory("tms"));

    public TemporaryFolder() throws IOException {}

    public StateFolder folder() {
        return folder;
    }

    /** What cannot be deleted is left to the system. */
    @Override
    public void close() {
        for (String name : folder.list("", "")) {
            folder.resolve(name).toFile().delete();
        }
        folder.path().toFile().delete();
    }
}

package tms.message;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tms.strings.BadInputException;

/** The contacts of a running service. The file is read again when it changes, and a broken one replaces nothing. */
public final class LiveContacts implements Supplier<Contacts> {
    private final @Nullable Path file;
    private Consumer<String> warn;
    private Contacts contacts;
    private String version;
    private @Nullable String fault;

    /** With no file there are no contacts. */
    public LiveContacts(@Nullable Path file, Consumer<String> warn) {
        this.file = file;
        this.warn = warn;
        version = versionOnDisk();
        contacts = Contacts.NONE;
        if (file != null) {
            reread(file);
        }
    }

    /** Has later warnings go elsewhere. */
    public synchronized void warnThrough(Consumer<String> other) {
        warn = other;
    }

    @Override
    public synchronized Contacts get() {
        String current = versionOnDisk();
        if (file != null && !current.equals(version)) {
            version = current;
            reread(file);
        }
        return contacts;
    }

    /** Why the file on the disk is not the one in use; null if it is. */
    public synchronized @Nullable String fault() {
        get();
        return fault;
    }

    private void reread(Path changed) {
        try {
            Contacts read = ContactsFile.read(changed, warn);
            // An editor empties a file before it writes it.
            if (read.isEmpty() && !contacts.isEmpty()) {
                throw new BadInputException("it has no contacts");
            }
            contacts = read;
            fault = null;
        } catch (IOException | BadInputException e) {
            fault = "the contacts file " + changed + " is broken (" + e.getMessage() + ")";
            warn.accept(fault + "; the last good one stays in use");
        }
    }

    private String versionOnDisk() {
        if (file == null) {
            return "";
        }
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            return attributes.fileKey() + " " + attributes.size() + " " + attributes.lastModifiedTime() + " "
                    + Files.isReadable(file);
        } catch (IOException e) {
            return "missing";
        }
    }
}

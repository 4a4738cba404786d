package tms.option;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import tms.message.TargetWords;
import tms.strings.BadInputException;
import tms.strings.TextFile;
import tms.system.Platform;

/** Reads a file that holds a token or a password. */
public final class SecretFile {
    private SecretFile() {}

    /** Its text. Throws a {@link BadInputException} if every user may read it. */
    public static String read(Path file) throws IOException {
        checkClosed(file);
        return TextFile.read(file);
    }

    static void checkClosed(Path file) throws IOException {
        if (isOpenToAll(file)) {
            throw new BadInputException("every user can read the secret in " + file + ".\nClose it with: chmod o= "
                    + TargetWords.forShell(file.toString()));
        }
    }

    /** A pipe is no file that others could open, and Windows has no such mode. */
    private static boolean isOpenToAll(Path file) throws IOException {
        return Platform.current() != Platform.WINDOWS
                && Files.isRegularFile(file)
                && Files.getPosixFilePermissions(file).contains(PosixFilePermission.OTHERS_READ);
    }
}

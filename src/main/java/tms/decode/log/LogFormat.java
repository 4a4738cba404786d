package tms.decode.log;

import tms.decode.line.LogLine;

/**
 * The log of one program, read by its structure. To add one, implement this and add it to the list in
 * {@code TextReader}.
 */
public interface LogFormat {
    /** Whether a line can only be from this program. A paste may start anywhere in an entry. */
    boolean claims(LogLine line);

    /** Reads a claimed line, and each after it. Returns false for the first line that is not of this format. */
    boolean read(LogLine line);

    /** Hands over what it has collected, since such a line has come, or the input has ended. */
    void flush();

    /** The input has ended, so a transmission that is still short of blocks will get no more. */
    default void finish() {}
}

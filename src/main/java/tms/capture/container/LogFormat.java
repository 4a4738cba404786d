package tms.capture.container;

/** The log of one program, read by its structure. To add one, implement this and add it to the list in {@link TextReader}. */
interface LogFormat {
    /** Whether a line can only be from this program. A paste may start anywhere in an entry. */
    boolean claims(LogLine line);

    /** Takes a line that it has claimed, and each after it until it returns false for one that is not its own. */
    boolean read(LogLine line);

    /** Hands over what it has collected, since such a line has come, or the input has ended. */
    void flush();
}

package tms.strings;

/** An input has bytes that are no text in its charset. */
public final class NotTextException extends BadInputException {
    private final long line;

    NotTextException(String name, long line, String cause) {
        super(name + ", line " + line + ": " + cause
                + "; save it as \"CSV UTF-8\", or name its charset, as in --charset windows-1252");
        this.line = line;
    }

    public long line() {
        return line;
    }
}

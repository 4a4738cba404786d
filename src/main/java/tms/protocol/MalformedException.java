package tms.protocol;

/** Bytes that do not follow their format. */
public final class MalformedException extends Exception {
    private final int offset;
    private final String reason;

    public MalformedException(int offset, String reason) {
        super(null, null, false, false);
        this.offset = offset;
        this.reason = reason;
    }

    /** Where, counted in bytes from the start of what was read. */
    public int offset() {
        return offset;
    }

    /** What is wrong there. */
    public String reason() {
        return reason;
    }

    @Override
    public String getMessage() {
        return "offset " + offset + ": " + reason;
    }
}

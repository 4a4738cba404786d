package tms.strings;

/** The user's fault, found before anything was sent. Its message names the value, the cause and the fix. */
public class BadInputException extends RuntimeException {
    public BadInputException(String message) {
        super(message);
    }

    /** The wire formats check their values when constructed. Where a user gave the value, their complaint is this. */
    public BadInputException(IllegalArgumentException complaint) {
        super(complaint.getMessage(), complaint);
    }

    /** This error, with the input's place put before its message. */
    public BadInputException at(String place) {
        return new BadInputException(place + ": " + getMessage());
    }
}

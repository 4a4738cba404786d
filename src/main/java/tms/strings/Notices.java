package tms.strings;

/** Receives the notes and warnings for a person, beside the results. Any thread may call it. */
public interface Notices {
    /** Hears nothing. */
    Notices NONE = new Notices() {};

    default void note(String message) {}

    default void warn(String message) {}
}

package tms.strings;

/** Takes what is to be said to a person, beside the results. Any thread may call it. */
public interface Notices {
    /** Hears nothing. */
    Notices NONE = new Notices() {};

    default void note(String message) {}

    default void warn(String message) {}

    /** A step, for whoever asked to see each. */
    default void debug(String message) {}
}

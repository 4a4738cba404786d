package tms.system;

/** The ways in which the system asks a process to stop. The actions run on another thread. */
@FunctionalInterface
public interface Signals {
    /** Registers what is to be done at Ctrl-C, SIGTERM or SIGHUP. */
    void onStop(Runnable action);

    /** Has Ctrl-C alone do something else. Where it cannot be told from the other signals, it stops as they do. */
    default void onInterrupt(Runnable action) {}
}

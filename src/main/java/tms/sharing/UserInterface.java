package tms.sharing;

import tms.strings.Notices;

/** The person or program for whom a session runs. */
public interface UserInterface extends Notices {
    /** Registers what is to be done, on another thread, when the operator wants to stop. */
    void onStop(Runnable stop);

    /** Has Ctrl-C do this, on another thread, in place of stopping the command. */
    void onInterrupt(Runnable action);

    /** Whether anyone is there to see the progress. */
    boolean showsProgress();

    /** Shows a line until the next; an empty one clears it. */
    void status(String line);
}

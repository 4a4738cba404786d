package tms.listen.hook;

import java.util.Map;
import java.util.function.Consumer;

/** What is run for each text. */
public interface Hook {
    /**
     * One run.
     *
     * @param variables what it is told of the text, besides the words
     * @param replying whether its output is to be a reply, in which case too much of it ends the run
     * @param errorLines takes each line of its standard error, on any thread
     */
    record Input(String text, Map<String, String> variables, boolean replying, Consumer<String> errorLines) {}

    /** How a run ended. */
    enum Status {
        SUCCEEDED,
        FAILED,
        /** The hook could not be started, or has asked to be run again. */
        DEFERRED
    }

    /**
     * What a run came to.
     *
     * @param detail its output if it succeeded, and otherwise what went wrong
     */
    record Result(Status status, String detail) {}

    /** The command as the user gave it, by which the next listener knows its own tasks. */
    String commandLine();

    /** Starts a run, and does not wait. The callback may be called on any thread. */
    void start(Input input, Consumer<Result> ended);

    /** Ends every run. */
    void stop();
}

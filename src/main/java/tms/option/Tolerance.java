package tms.option;

/** What a command does about a mistake in the configuration or the environment. One that was typed always ends it. */
public enum Tolerance {
    /** It ends with exit 2. */
    REFUSES,

    /**
     * It warns and goes on without that setting, since alarms depend on it. It ends only where the setting may have
     * asked for a trial.
     */
    GOES_ON,

    /** It always runs, and its result has the mistakes in the settings of every command. */
    REPORTS
}

package tms.outbox;

import tms.strings.Choices;

/** What a stored text is for. */
public enum TextKind {
    TEXT,
    /** It says that an alarm is over. */
    ALL_CLEAR,
    /** It stands for texts that were folded. */
    SUMMARY,
    QUESTION,
    /** It says when the late text after it was raised, for which that has no room. */
    STAMP,
    /** It says how to answer a question, or who has. */
    NOTICE;

    /** As it is stored. */
    public String column() {
        return Choices.name(this);
    }
}

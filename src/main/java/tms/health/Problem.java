package tms.health;

/** Something that keeps alarms from their people, or soon will, with what to do about it. */
public record Problem(Kind kind, String message, String fix) {
    /** The kinds, whose names are promised to scripts. */
    public enum Kind {
        STORE,
        NO_SENDER,
        LINK_DOWN,
        LATE_TEXT,
        NO_ACKNOWLEDGEMENTS,
        UNANSWERED,
        CONTACTS,
        DISK_FULL,
        NETWORK_STORE
    }
}

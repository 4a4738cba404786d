package tms.system;

/** The kinds of thing that keep alarms from their people. Their names are promised to scripts. */
public enum Trouble {
    STORE("end the program that locks it, or make room on its disk"),
    NO_SENDER("start 'tms listen'"),
    LINK_DOWN("check its cable or its hotspot, and run 'tms doctor'"),
    LATE_TEXT("see whether that radio is on; 'tms outbox' lists what waits"),
    NO_ACKNOWLEDGEMENTS("run 'tms doctor --radio' on one of them"),
    UNANSWERED("see who was asked, with 'tms ask --list --all'"),
    CONTACTS("correct the file, and check it with 'tms contacts'"),
    DISK_FULL("make room on it"),
    NETWORK_STORE("use a local folder, with --state"),
    CONFIGURATION("correct or remove that setting, and restart the service"),
    LOST_TEXT("reach those people in another way; 'tms outbox --all' lists the texts"),
    REFUSED_ALARM("look the alarm up at its sender, and correct what it sends"),
    LOST_TARGET("correct the target at the sender, or in the contacts"),
    STALLED("resume that process, or end it"),
    SERVICE_ENDED("read the end of its log, and start it again"),
    LOST_HOOK("repair the hook; 'tms history' has the texts, if it is on"),
    HISTORY_GAP("end the program that locks the store, or make room on its disk"),
    REPLIED("reach that person at once, since it may be a call for help");

    private final String fix;

    Trouble(String fix) {
        this.fix = fix;
    }

    /** What to do about it, where nothing more exact is known. */
    public String fix() {
        return fix;
    }
}

package tms.decode.event;

/** The usual reasons for an input with nothing to decode, each with its cure. The most telling come first. */
public enum EmptyCause {
    MMDVM_LEVEL(
            "It is a log of MMDVMHost that names data but has no dumps: its level is too low. Set FileLevel=1 under [Log], restart MMDVMHost, and send the text again."),
    DSD_WITHOUT_PAYLOADS("It is a log of DSD-FME without payloads. Run DSD-FME with -Z."),
    TCPDUMP_WITHOUT_BYTES(
            "It is tcpdump's summary, without the bytes. Run tcpdump with -x, or write a capture with -w FILE."),
    TSHARK_WITHOUT_BYTES(
            "It is a list of packets, without the bytes. Run tshark with -x, or save the capture as a file."),
    COMMENTED_OUT("Its hex stands behind # or //, which makes it a comment. Remove that mark."),
    UNQUOTED_ESCAPES("The shell has removed its backslashes. Put the paste in quotes, or give it on standard input."),
    VOICE_ONLY("It has voice only. Capture while a text is sent, on that text's channel and slot."),
    OTHER_TRAFFIC(
            "None of its packets is a radio's. Capture on the radio's own interface, such as usb0, while a text is sent."),
    NO_PACKETS(
            "The capture has no packets. Capture on the radio's own interface, with no filter, while a text is sent."),
    EMPTY("It is empty."),
    UNKNOWN("If it is radio data, --as LAYER says how to read it, and --explain shows each piece.");

    private final String advice;

    EmptyCause(String advice) {
        this.advice = advice;
    }

    public String advice() {
        return advice;
    }
}

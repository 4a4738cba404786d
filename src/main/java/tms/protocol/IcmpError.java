package tms.protocol;

/** The control station's report that it could not deliver a datagram. */
public record IcmpError(int type, int code) {
    public static boolean isError(int type) {
        return type == 3 || type == 4 || type == 11 || type == 12;
    }

    /** What a radio means by it. */
    public String meaning() {
        String meaning = switch (type << 8 | code) {
            case 0x300 -> "no PC is attached to that radio";
            case 0x301 -> "the radio did not answer on the air, or the channel or the control station's queue was full";
            case 0x303 -> "nothing listens on that port";
            case 0x304 -> "the datagram is too large";
            case 0x306 -> "the radio does not support that network; check --cai";
            case 0x400 -> "the control station had no room for it";
            case 0xB00 -> "the TTL ran out";
            case 0xC00 -> "the IP header is bad";
            default -> "the datagram was not delivered";
        };
        return meaning + " (ICMP " + type + "/" + code + ")";
    }
}

package tms.protocol;

import java.util.Locale;

/** A server's offer of its service. A radio that hears it stores the sender as its text server. */
public record Availability(Capability capability) implements Pdu {
    /** What the server promises: no relaying, relaying between radios, to other networks, or both. */
    public enum Capability {
        LIMITED(0),
        INTERNAL(1),
        EXTERNAL(2),
        FULL(3);

        private final int code;

        Capability(int code) {
            this.code = code;
        }
    }

    @Override
    public byte[] encode() {
        return Tms.encode(Tms.MORE | Tms.ACK | Tms.AVAILABILITY, new byte[0], new byte[] {(byte) capability.code});
    }

    static Availability decode(WireReader in, int header) throws MalformedException {
        if ((header & Tms.MORE) == 0) {
            return new Availability(Capability.INTERNAL);
        }
        int code = in.number("capability header", 1) & 7;
        if (code > 3) {
            throw in.fault("capability " + code + " is not defined");
        }
        Capability capability = Capability.values()[code];
        in.label(capability.name().toLowerCase(Locale.ROOT));
        return new Availability(capability);
    }
}

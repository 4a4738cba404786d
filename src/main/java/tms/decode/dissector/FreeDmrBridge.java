package tms.decode.dissector;

import java.util.Arrays;
import tms.air.Dmrd;
import tms.protocol.MalformedException;
import tms.protocol.WireReader;

/** A burst in FreeDMR's DMRE packet: a short DMRD packet under another name, its way so far, and a signature. */
final class FreeDmrBridge implements Wrapper {
    private static final int DMRE = 0x444D5245;
    private static final int VERSION = 55;
    private static final int SIZE_4 = 85;

    /** Version 5 adds the first repeater. */
    private static final int SIZE_5 = 89;

    private final Wrapper dmrd;

    FreeDmrBridge(Wrapper dmrd) {
        this.dmrd = dmrd;
    }

    @Override
    public int length(byte[] bytes, int at, int end) {
        int left = end - at;
        if (left < 4 || WireReader.number(bytes, at, 4) != DMRE) {
            return 0;
        }
        if (left == SIZE_4 || left == SIZE_5) {
            return left;
        }
        return left > VERSION && bytes[at + VERSION] == 4 ? SIZE_4 : SIZE_5;
    }

    @Override
    public void open(byte[] packet, PayloadSink payloads) throws MalformedException {
        if (packet.length != SIZE_4 && packet.length != SIZE_5) {
            throw new MalformedException(0, "a DMRE packet has 85 or 89 bytes, not " + packet.length);
        }
        byte[] inner = Arrays.copyOf(packet, Dmrd.SHORT_SIZE);
        inner[3] = 'D';
        dmrd.open(inner, payloads);
        payloads.fields.add(
                "trailer", Arrays.copyOfRange(packet, Dmrd.SHORT_SIZE, packet.length), "FreeDMR; not checked");
    }
}

package tms.decode.dissector;

import java.util.Arrays;
import tms.air.Burst;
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

    @Override
    public int probe(byte[] bytes, int at, int end) {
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
    public boolean provesItself(byte[] bytes, int at, int end) {
        return probe(bytes, at, end) > 0
                && end - at >= Dmrd.SHORT_SIZE
                && Burst.hasSync(bytes, at + Dmrd.SHORT_SIZE - Burst.SIZE);
    }

    @Override
    public void dissect(Frame frame, Dissection out) throws MalformedException {
        byte[] packet = frame.bytes();
        if (packet.length != SIZE_4 && packet.length != SIZE_5) {
            throw new MalformedException(0, "a DMRE packet has 85 or 89 bytes, not " + packet.length);
        }
        byte[] inner = Arrays.copyOf(packet, Dmrd.SHORT_SIZE);
        inner[3] = 'D';
        DmrdWrapper.read(inner, frame, out);
        out.fields().add("trailer", Arrays.copyOfRange(packet, Dmrd.SHORT_SIZE, packet.length), "FreeDMR; not checked");
    }
}

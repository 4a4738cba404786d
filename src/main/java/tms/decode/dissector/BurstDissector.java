package tms.decode.dissector;

import java.util.Arrays;
import tms.air.Burst;
import tms.protocol.MalformedException;

/** A bare burst, known by its sync. */
final class BurstDissector implements Dissector {
    /** A log may keep the two bytes that follow the burst in a DMRD packet: BER and RSSI. */
    private static final int WITH_SIGNAL = Burst.SIZE + 2;

    @Override
    public int probe(byte[] bytes, int at, int end) {
        if (!provesItself(bytes, at, end)) {
            return 0;
        }
        return end - at == WITH_SIGNAL ? WITH_SIGNAL : Burst.SIZE;
    }

    @Override
    public boolean provesItself(byte[] bytes, int at, int end) {
        return end - at >= Burst.SIZE && Burst.hasSync(bytes, at);
    }

    /** Most voice bursts have no sync. A line that opens like a text is rather a damaged one. */
    @Override
    public boolean resembles(byte[] bytes, Surroundings surroundings) {
        return bytes.length == Burst.SIZE
                && !(surroundings == Surroundings.LINE && bytes[0] == 0 && (bytes[2] & 0x1F) == 0);
    }

    @Override
    public boolean isEnvelope() {
        return true;
    }

    @Override
    public void dissect(Frame frame, Dissection out) throws MalformedException {
        byte[] bytes = frame.bytes();
        out.air().bareBurst(bytes.length == WITH_SIGNAL ? frame.inner(Arrays.copyOf(bytes, Burst.SIZE)) : frame);
    }
}

package tms.decode.dissector;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.List;
import tms.air.Dmrd;
import tms.protocol.MalformedException;

/** A burst on an OpenBridge link between servers: a short DMRD packet, and a signature that needs a secret to check. */
final class OpenBridge implements Wrapper {
    private static final int SIZE = 73;
    private static final List<String> CONTROL = List.of("BCKA", "BCSQ", "BCST", "BCVE");

    /** It starts like any DMRD packet, so only its end tells it from one. */
    @Override
    public int probe(byte[] bytes, int at, int end) {
        int left = end - at;
        if (left < SIZE || !Dmrd.startsAt(bytes, at)) {
            return 0;
        }
        if (Dmrd.startsAt(bytes, at + Dmrd.SHORT_SIZE) || Dmrd.startsAt(bytes, at + Dmrd.SIZE)) {
            return 0;
        }
        return left == SIZE || (left >= SIZE + 4 && Dmrd.startsAt(bytes, at + SIZE)) ? SIZE : 0;
    }

    @Override
    public void dissect(Frame frame, Dissection out) throws MalformedException {
        byte[] packet = frame.bytes();
        DmrdWrapper.read(Arrays.copyOf(packet, Dmrd.SHORT_SIZE), frame, out);
        out.fields()
                .add(
                        "signature",
                        Arrays.copyOfRange(packet, Dmrd.SHORT_SIZE, packet.length),
                        "OpenBridge; not checked");
    }

    @Override
    public boolean carriesNoData(byte[] bytes) {
        return bytes.length >= 4 && CONTROL.contains(new String(bytes, 0, 4, ISO_8859_1));
    }
}

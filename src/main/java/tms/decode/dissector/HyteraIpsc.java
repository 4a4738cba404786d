package tms.decode.dissector;

import java.util.Arrays;
import java.util.Map;
import tms.air.Burst;
import tms.air.Call;
import tms.protocol.MalformedException;
import tms.protocol.Target;
import tms.protocol.WireReader;
import tms.system.BoundedMap;

/** A burst on a Hytera repeater's IP Multi-Site Connect link. The packet has no checksum. */
final class HyteraIpsc implements Wrapper {
    private static final int SIZE = 72;
    private static final int BURST = 26;
    private static final int REMEMBERED = 256;

    /** The latest packet of each channel, since some repeaters send each one twice. */
    private final Map<Long, byte[]> latest = new BoundedMap<>(REMEMBERED);

    /** The slot, the kind of burst and the colour code each fill every nibble of two bytes. */
    @Override
    public int probe(byte[] bytes, int at, int end) {
        boolean fits = end - at >= 22 && (bytes[at + 16] == 0x11 || bytes[at + 16] == 0x22);
        for (int field = at + 16; fits && field < at + 22; field += 2) {
            fits = WireReader.number(bytes, field, 2) % 0x1111 == 0;
        }
        if (fits && WireReader.number(bytes, at + 12, 4) != WireReader.number(bytes, at + 16, 4)) {
            return SIZE;
        }
        return 0;
    }

    @Override
    public boolean provesItself(byte[] bytes, int at, int end) {
        return probe(bytes, at, end) > 0 && end - at > BURST + Burst.SIZE && Burst.hasSync(burstOf(bytes, at), 0);
    }

    /** Each pair of its bytes is swapped. */
    private static byte[] burstOf(byte[] bytes, int at) {
        byte[] burst = new byte[Burst.SIZE];
        for (int i = 0; i < burst.length; i++) {
            burst[i] = bytes[at + BURST + (i ^ 1)];
        }
        return burst;
    }

    @Override
    public void dissect(Frame frame, Dissection out) throws MalformedException {
        byte[] packet = frame.bytes();
        var in = new WireReader(packet, out.fields());
        in.skip("header", BURST);
        int slot = packet[16] & 3;
        in.label("Hytera IP Multi-Site Connect, slot ", slot);
        byte[] swapped = in.bytes("burst", Burst.SIZE + 1);
        in.skip("call", SIZE - BURST - swapped.length);
        var call = new Call(id(packet, 68), id(packet, 64), packet[62] == 1);
        long channel = frame.channel(0, call, slot);
        int type = packet[18] & 15;
        if (type >= 0xD) {
            out.passOver("other IP Multi-Site Connect packet");
        } else if (!isRepeat(channel, Arrays.copyOfRange(packet, 4, BURST + swapped.length))) {
            out.air().burst(burstOf(packet, 0), channel, frame.origin());
        }
    }

    /** Compares from the counter to the end of the burst. */
    private boolean isRepeat(long channel, byte[] content) {

        return Arrays.equals(latest.put(channel, content), content);
    }

    private static int id(byte[] packet, int at) {
        return Integer.reverseBytes(WireReader.number(packet, at, 4)) & Target.MAX_ID;
    }

    @Override
    public boolean carriesNoData(byte[] bytes) {
        return bytes.length == 1 && (bytes[0] == 0 || bytes[0] == 0x41);
    }
}

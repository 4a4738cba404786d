package tms.decode.dissector;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import tms.air.Dmrd;
import tms.decode.event.InputStatistics;
import tms.protocol.MalformedException;

/** A burst as hotspots carry it, in the Homebrew protocol. */
final class DmrdWrapper implements Wrapper {
    /** The words of the login, and of the packets that carry an alias, a position or a configuration. */
    private static final List<String> CONTROL = List.of(
            "RPTL", "RPTK", "RPTC", "RPTO", "RPTG", "RPTPING", "RPTACK", "RPTNAK", "RPTSBKN", "MSTPONG", "MSTNAK",
            "MSTCL", "DMRA", "DMRG", "DMRC", "DMRP");

    /** Only what follows it tells whether it has the optional two bytes. */
    @Override
    public int probe(byte[] bytes, int at, int end) {
        int left = end - at;
        if (left < 4 || !Dmrd.startsAt(bytes, at)) {
            return 0;
        }
        if (left == Dmrd.SHORT_SIZE || (left > Dmrd.SIZE && Dmrd.startsAt(bytes, at + Dmrd.SHORT_SIZE))) {
            return Dmrd.SHORT_SIZE;
        }
        return Dmrd.SIZE;
    }

    @Override
    public boolean provesItself(byte[] bytes, int at, int end) {
        return Dmrd.startsAt(bytes, at) && end - at >= Dmrd.SHORT_SIZE;
    }

    @Override
    public void dissect(Frame frame, Dissection out) throws MalformedException {
        read(frame.bytes(), frame, out);
    }

    static void read(byte[] bytes, Frame frame, Dissection out) throws MalformedException {
        Dmrd packet = Dmrd.decode(bytes, out.fields());
        if (packet.isData()) {
            // The stream ID is no part of the channel, since it changes within a transmission.
            out.air()
                    .burst(
                            packet.burst(),
                            frame.channel(packet.repeater(), packet.call(), packet.slot()),
                            frame.origin());
        } else {
            out.passOver(InputStatistics.VOICE);
        }
    }

    @Override
    public boolean carriesNoData(byte[] bytes) {
        return CONTROL.stream().anyMatch(new String(bytes, 0, Math.min(bytes.length, 7), ISO_8859_1)::startsWith);
    }
}

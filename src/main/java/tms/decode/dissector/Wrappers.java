package tms.decode.dissector;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tms.protocol.MalformedException;

/** The known wrappers, in the order in which they are tried. */
final class Wrappers {
    private final Wrapper dmrd = new DmrdWrapper();

    private final Wrapper[] all = {
        new OpenBridge(dmrd),
        dmrd,
        new FreeDmrBridge(dmrd),
        new MotorolaIpsc(),
        new HyteraIpsc(),
        new HyteraText(),
        new HyteraLocation(),
    };

    /** The wrapper whose packet starts at a place, if there is one. */
    @Nullable
    Wrapper at(byte[] bytes, int at, int end) {
        for (Wrapper wrapper : all) {
            if (wrapper.length(bytes, at, end) > 0) {
                return wrapper;
            }
        }
        return null;
    }

    /** The wrapper of a packet that the user has called DMRD, which may be one between servers. */
    Wrapper ofHomebrew(byte[] packet) {
        Wrapper wrapper = at(packet, 0, packet.length);
        return wrapper instanceof OpenBridge || wrapper instanceof FreeDmrBridge ? wrapper : dmrd;
    }

    /** The wrapper of a packet that the user has called Hytera's. */
    Wrapper ofHytera(byte[] packet) throws MalformedException {
        Wrapper wrapper = at(packet, 0, packet.length);
        if (wrapper instanceof HyteraText || wrapper instanceof HyteraLocation || wrapper instanceof HyteraIpsc) {
            return wrapper;
        }
        throw new MalformedException(0, "it is no text and no position of Hytera's");
    }

    boolean carriesNoData(byte[] bytes) {
        return Stream.of(all).anyMatch(wrapper -> wrapper.carriesNoData(bytes));
    }
}

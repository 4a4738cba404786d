package tms.capture.layer;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The known wrappers, in the order in which they are tried. */
final class Wrappers {
    final Wrapper dmrd = new DmrdWrapper();

    private final Wrapper[] all = {
        dmrd, new MotorolaIpsc(), new HyteraIpsc(), new HyteraText(),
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

    boolean carriesNoData(byte[] bytes) {
        return Stream.of(all).anyMatch(wrapper -> wrapper.carriesNoData(bytes));
    }
}

package tms.feature.listen;

import java.io.Closeable;
import java.io.IOException;
import java.util.function.BooleanSupplier;
import tms.strings.Notices;

/** A way in for other programs, which is open while a listener runs. */
@FunctionalInterface
public interface Frontend {
    /** Neither argument ever waits, and any thread may use them. */
    Closeable open(BooleanSupplier linkUp, Notices notices) throws IOException;
}

package tms.listen;

import java.io.Closeable;
import java.io.IOException;
import java.util.function.Supplier;
import tms.outbox.RunningService;
import tms.strings.Notices;

/** A way in for other programs, which is open while a listener runs. */
@FunctionalInterface
public interface Frontend {
    /** Any thread may use either argument. */
    Closeable open(Supplier<RunningService> service, Notices notices) throws IOException;
}

package tms.decode.capture;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Receives what a capture holds. */
public interface PacketSink {
    void packet(byte[] ipv4, @Nullable Instant time);

    /** The kind is a noun, as {@link InputStatistics} has them. */
    void passOver(String kind);
}

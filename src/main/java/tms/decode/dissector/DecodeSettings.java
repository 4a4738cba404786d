package tms.decode.dissector;

import org.jspecify.annotations.Nullable;
import tms.protocol.Fields;
import tms.protocol.Network;

/**
 * How to decode.
 *
 * @param network tells radios from other hosts
 * @param layer what every frame is; none to find out
 * @param fields is told each frame and field
 */
public record DecodeSettings(Network network, @Nullable Layer layer, Fields fields) {}

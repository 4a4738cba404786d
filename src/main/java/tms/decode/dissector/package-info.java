/** Reads frames, layer by layer, down to events. Where the input does not name a frame's layer, lengths and checksums decide. */
@NullMarked
package tms.decode.dissector;

import org.jspecify.annotations.NullMarked;

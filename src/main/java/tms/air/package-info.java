/** DMR packet data on the air: blocks, CRCs, error correction, bursts, DMRD and reassembly. It does no I/O. Its public classes are part of the published library. */
@NullMarked
package tms.air;

import org.jspecify.annotations.NullMarked;

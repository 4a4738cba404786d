/** DMR packet data on the air: blocks, CRCs, error correction, bursts, DMRD and reassembly, with no I/O. */
@NullMarked
package tms.air;

import org.jspecify.annotations.NullMarked;

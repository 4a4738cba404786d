/** The conversation with the fleet: pacing, sequence numbers, retries, repeats, and sharing the port. */
@NullMarked
package tms.station;

import org.jspecify.annotations.NullMarked;

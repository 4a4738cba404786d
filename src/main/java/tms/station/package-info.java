/** The conversation with the fleet: pacing, sequence numbers, retries, and which link a radio is on. */
@NullMarked
package tms.station;

import org.jspecify.annotations.NullMarked;

/** The one engine for order, pacing, sequence numbers and retries. It never waits and takes its time from a clock that it is given, so an hour of traffic tests in milliseconds. */
@NullMarked
package tms.station;

import org.jspecify.annotations.NullMarked;

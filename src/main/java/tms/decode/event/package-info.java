/** What decoding yields: events, and a count of what else the input held. It also drops an event that a log shows twice. */
@NullMarked
package tms.decode.event;

import org.jspecify.annotations.NullMarked;

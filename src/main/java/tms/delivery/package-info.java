/** One run of texts or pings, from its requests to its tally. */
@NullMarked
package tms.delivery;

import org.jspecify.annotations.NullMarked;

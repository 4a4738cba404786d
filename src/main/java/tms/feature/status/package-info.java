/** Says whether tms is working now: what runs, what waits and why, and which problems there are. It only reads, and transmits nothing. */
@NullMarked
package tms.feature.status;

import org.jspecify.annotations.NullMarked;

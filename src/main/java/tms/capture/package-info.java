/** Dumps, logs and capture files to frames, and frames to decoded events. */
@NullMarked
package tms.capture;

import org.jspecify.annotations.NullMarked;

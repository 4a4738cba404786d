/** Turns captures, logs and pasted bytes into events. {@code container} finds the frames, and {@code layer} reads them. */
@NullMarked
package tms.decode;

import org.jspecify.annotations.NullMarked;

/** {@code tms sim} and the terminal of {@code listen --sim}, where the user plays the simulated radios. */
@NullMarked
package tms.rehearsal;

import org.jspecify.annotations.NullMarked;

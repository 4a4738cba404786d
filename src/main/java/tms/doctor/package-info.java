/** Checks of the set-up, as findings. */
@NullMarked
package tms.doctor;

import org.jspecify.annotations.NullMarked;

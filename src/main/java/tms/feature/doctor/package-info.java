/** Checks of the set-up. Each check gives a finding, with what to do about it. */
@NullMarked
package tms.feature.doctor;

import org.jspecify.annotations.NullMarked;

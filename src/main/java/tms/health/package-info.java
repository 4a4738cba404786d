/** {@code tms status} and {@code tms doctor}. Each check gives a finding, with what to do about it. */
@NullMarked
package tms.health;

import org.jspecify.annotations.NullMarked;

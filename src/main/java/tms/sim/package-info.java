/** Simulated radios, for {@code --sim} and the tests. */
@NullMarked
package tms.sim;

import org.jspecify.annotations.NullMarked;

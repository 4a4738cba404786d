/** Simulated radios, for {@code --sim} and the tests. */
@NullMarked
package tms.link.sim;

import org.jspecify.annotations.NullMarked;

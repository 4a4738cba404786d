/** Simulated radios, for {@code --sim} and the tests. Nothing here opens a network socket. */
@NullMarked
package tms.link.sim;

import org.jspecify.annotations.NullMarked;

/** What differs between operating systems: native calls, programs, the state folder and the clock. */
@NullMarked
package tms.system;

import org.jspecify.annotations.NullMarked;

/** What differs between operating systems: native calls, programs, the state folder, threads and clocks. It knows nothing of radios. */
@NullMarked
package tms.system;

import org.jspecify.annotations.NullMarked;

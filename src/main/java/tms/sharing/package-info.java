/** Many commands on one station: electing the owner, its socket, and handing over. */
@NullMarked
package tms.sharing;

import org.jspecify.annotations.NullMarked;

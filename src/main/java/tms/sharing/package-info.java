/** Lets many commands use one link. The first to need the ports owns them and serves the others over a socket, and hands over when it ends. */
@NullMarked
package tms.sharing;

import org.jspecify.annotations.NullMarked;

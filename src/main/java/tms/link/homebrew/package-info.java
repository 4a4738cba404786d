/** MMDVM hotspots and their masters, over the Homebrew protocol. Nothing on that path reports a drop. */
@NullMarked
package tms.link.homebrew;

import org.jspecify.annotations.NullMarked;

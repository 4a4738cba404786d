/** The link through MMDVM hotspots and their masters, over the Homebrew protocol. Nothing on that path reports a drop, so a transmission counts only once the other side has been heard again. */
@NullMarked
package tms.link.homebrew;

import org.jspecify.annotations.NullMarked;

/** The formats in which radios say where they are. It does no I/O. No specification was to be had, so docs/protocol.md lists what is assumed. */
@NullMarked
package tms.position;

import org.jspecify.annotations.NullMarked;

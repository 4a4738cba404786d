/** The formats in which radios say where they are. No I/O. No specification was to be had, so see docs/positions.md. */
@NullMarked
package tms.position;

import org.jspecify.annotations.NullMarked;

/** From bytes to events: one dissector for each kind of frame, their table, and the scanner that finds frames among other bytes. */
@NullMarked
package tms.decode.dissector;

import org.jspecify.annotations.NullMarked;

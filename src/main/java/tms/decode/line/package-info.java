/** One line of a text, and the hex and the times on it. The readers of logs and of pastes both work with these. */
@NullMarked
package tms.decode.line;

import org.jspecify.annotations.NullMarked;

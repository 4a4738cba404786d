/** {@code tms send} and {@code tms announce}: texts from the command line, a list or a stream. */
@NullMarked
package tms.send;

import org.jspecify.annotations.NullMarked;

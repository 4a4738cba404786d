/** Text as people save it and read it: encodings, lines, escaping, wording, and the error for bad input. */
@NullMarked
package tms.strings;

import org.jspecify.annotations.NullMarked;

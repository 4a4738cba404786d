/** Text as people save it and read it: encodings, lines, escaping and wording. It also holds the exception for bad input, which every other package throws. */
@NullMarked
package tms.strings;

import org.jspecify.annotations.NullMarked;

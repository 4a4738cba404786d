/** Standard output and standard error, JSON Lines and exit codes. Each kind of row is a {@code Result} in a subpackage. */
@NullMarked
package tms.output;

import org.jspecify.annotations.NullMarked;

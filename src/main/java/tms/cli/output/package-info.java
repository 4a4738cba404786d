/** Everything that is printed. */
@NullMarked
package tms.cli.output;

import org.jspecify.annotations.NullMarked;

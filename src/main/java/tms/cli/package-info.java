/** The commands, and the exit codes. */
@NullMarked
package tms.cli;

import org.jspecify.annotations.NullMarked;

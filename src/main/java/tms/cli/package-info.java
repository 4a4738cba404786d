/** The entry point and the list of commands. It turns whatever goes wrong into a message and an exit code. */
@NullMarked
package tms.cli;

import org.jspecify.annotations.NullMarked;

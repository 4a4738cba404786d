/** The commands. Each declares its options, makes one call, and prints. */
@NullMarked
package tms.cli.command;

import org.jspecify.annotations.NullMarked;

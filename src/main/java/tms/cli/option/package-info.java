/** The groups of options that several commands share. Each group builds the objects that its options describe. */
@NullMarked
package tms.cli.option;

import org.jspecify.annotations.NullMarked;

/** Options on picocli, their defaults, and all that is generated from them: help, completions and manuals. */
@NullMarked
package tms.cli.option;

import org.jspecify.annotations.NullMarked;

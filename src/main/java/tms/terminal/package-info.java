/** Standard output and standard error: tables, JSON Lines and exit codes. Each feature has its own kinds of {@code Result}. */
@NullMarked
package tms.terminal;

import org.jspecify.annotations.NullMarked;

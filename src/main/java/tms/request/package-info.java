/** The requests that a command makes of the radios: making them, running them, and counting and printing their outcomes. */
@NullMarked
package tms.request;

import org.jspecify.annotations.NullMarked;

/** Options, their kinds of value, and the configuration. The command line and the HTTP query read their values here, so both take the same. */
@NullMarked
package tms.input;

import org.jspecify.annotations.NullMarked;

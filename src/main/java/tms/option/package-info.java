/** What a command is made of: options, their kinds of value, the configuration, and the groups of options that several commands share. The command line and the HTTP query read their values here, so both take the same. */
@NullMarked
package tms.option;

import org.jspecify.annotations.NullMarked;

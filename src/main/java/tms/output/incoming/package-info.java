/** The rows for what was heard or decoded: events, positions and the history. Their JSON keys are promised to scripts. */
@NullMarked
package tms.output.incoming;

import org.jspecify.annotations.NullMarked;

/** The rows that describe the set-up and its state. Their JSON keys are promised to scripts. */
@NullMarked
package tms.output.status;

import org.jspecify.annotations.NullMarked;

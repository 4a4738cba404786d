/** The rows for what this PC sends: texts, questions, pings and pages. Their JSON keys are promised to scripts. */
@NullMarked
package tms.output.outgoing;

import org.jspecify.annotations.NullMarked;

/** Asks radios for their positions, and starts or stops their periodic reports. The requests use the same scheduler as texts. */
@NullMarked
package tms.feature.locate;

import org.jspecify.annotations.NullMarked;

/** The error-correcting codes of a burst, which know bits and nothing of what those mean. */
@NullMarked
package tms.air.code;

import org.jspecify.annotations.NullMarked;

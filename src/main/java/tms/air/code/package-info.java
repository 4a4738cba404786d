/** The error-correcting codes of a burst, which know bits and nothing of what those mean. It is internal, and no part of the library. */
@NullMarked
package tms.air.code;

import org.jspecify.annotations.NullMarked;

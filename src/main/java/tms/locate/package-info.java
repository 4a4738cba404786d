/** Finds radios: {@code tms ping}, {@code locate} and {@code heard}. The requests use the same scheduler as texts. */
@NullMarked
package tms.locate;

import org.jspecify.annotations.NullMarked;

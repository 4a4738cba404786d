/** {@code tms ask}: it stores a question, and listens until that ends. */
@NullMarked
package tms.ask;

import org.jspecify.annotations.NullMarked;

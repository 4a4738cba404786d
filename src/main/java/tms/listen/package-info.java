/** The listener: it prints, records and acknowledges what radios send. Hooks, replies, relaying and registration build on that, and so does {@code ask}. */
@NullMarked
package tms.listen;

import org.jspecify.annotations.NullMarked;

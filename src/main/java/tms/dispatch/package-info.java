/** Delivers the outbox, inside the process that owns the port. */
@NullMarked
package tms.dispatch;

import org.jspecify.annotations.NullMarked;

/** Takes texts from the outbox to the scheduler, and stores what became of each try. It runs inside the process that owns the port. */
@NullMarked
package tms.feature.dispatch;

import org.jspecify.annotations.NullMarked;

/** The one way into the outbox, for the command line, HTTP and mail. {@code Intake} decides what an alarm causes, stores that, and wakes the sender. */
@NullMarked
package tms.alarm;

import org.jspecify.annotations.NullMarked;

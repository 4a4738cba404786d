/** What must outlive a process, in SQLite: texts that wait for their radios, and texts that wait for their hooks. */
@NullMarked
package tms.outbox;

import org.jspecify.annotations.NullMarked;

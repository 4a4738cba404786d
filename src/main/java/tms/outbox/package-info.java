/** The texts that wait for their radios: storing, listing and cancelling them. {@code TextTable} is the only class that changes a text's status. */
@NullMarked
package tms.outbox;

import org.jspecify.annotations.NullMarked;

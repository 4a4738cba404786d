/** Turns what a monitoring system, a device or a mail says into one short alarm. A {@code Shape} recognises the sender and takes its parts, {@code Cleaner} cleans the words, and {@code AlarmReader} composes the text. It does no I/O. */
@NullMarked
package tms.sender;

import org.jspecify.annotations.NullMarked;

/** Turns what other programs send, by HTTP or by e-mail, into the words of an alarm. No I/O. */
@NullMarked
package tms.alarm;

import org.jspecify.annotations.NullMarked;

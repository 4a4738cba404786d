/** Reads what other programs post, and makes an alarm of it. It does no I/O. */
@NullMarked
package tms.http.webhook;

import org.jspecify.annotations.NullMarked;

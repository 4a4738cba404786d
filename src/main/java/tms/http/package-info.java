/** A small HTTP server that no slow client can hold up. It knows nothing of radios. */
@NullMarked
package tms.http;

import org.jspecify.annotations.NullMarked;

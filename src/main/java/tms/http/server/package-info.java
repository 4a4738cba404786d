/** A small HTTP server that no slow client can hold up. It knows nothing of radios. */
@NullMarked
package tms.http.server;

import org.jspecify.annotations.NullMarked;

/** Texts and pings that go at once, without the outbox. It makes the requests, runs a list or a stream, and counts the outcomes. */
@NullMarked
package tms.feature.send;

import org.jspecify.annotations.NullMarked;

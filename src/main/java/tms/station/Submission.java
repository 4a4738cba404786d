package tms.station;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A request as a client handed it in.
 *
 * @param id the client's own number for it
 * @param stored its tie to the outbox, if it comes from there
 */
record Submission(
        ClientState owner,
        long id,
        Request request,
        @Nullable StoredText stored,
        Instant time) {}

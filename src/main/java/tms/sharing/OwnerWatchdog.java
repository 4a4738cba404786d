package tms.sharing;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import tms.strings.Notices;
import tms.system.Threads;
import tms.system.Trouble;

/** Notices an owner of the port that is there but says nothing, as when it has been suspended. */
final class OwnerWatchdog {
    /** An owner that is silent for this long is probed, and counts as suspended after as long again. */
    static final Duration PATIENCE = Duration.ofSeconds(4);

    private static final String SILENT =
            "the tms that owns the port does not answer; it may be suspended, so resume or end it";

    static final Presence.Fault FAULT = new Presence.Fault(
            Trouble.STALLED, "the tms that owns the port does not answer, so nothing is heard or sent");

    private enum State {
        ANSWERING,
        PROBED,
        SUSPENDED
    }

    private final InstantSource clock;
    private final Notices notices;
    private Instant heard;
    private State state = State.ANSWERING;

    OwnerWatchdog(InstantSource clock, Notices notices) {
        this.clock = clock;
        this.notices = notices;
        heard = clock.instant();
    }

    boolean isSuspended() {
        return state == State.SUSPENDED;
    }

    void heard() {
        if (state == State.SUSPENDED) {
            notices.note("the port's owner answers again");
        }
        heard = clock.instant();
        state = State.ANSWERING;
    }

    /** Returns when to look again. A command that does not wait for a suspended owner gets an exception. */
    @Nullable
    Instant check(IpcChannel owner, boolean waits) throws IOException {
        if (state != State.SUSPENDED && clock.instant().isAfter(heard.plus(PATIENCE))) {
            state = state == State.ANSWERING ? State.PROBED : State.SUSPENDED;
            if (state == State.SUSPENDED) {
                reportSuspended(waits);
            }
            owner.send(IpcMessage.Signal.PROBE);
            heard = clock.instant();
        }
        return state == State.SUSPENDED ? null : heard.plus(PATIENCE);
    }

    private void reportSuspended(boolean waits) throws IOException {
        if (!waits) {
            throw new IOException(SILENT);
        }
        notices.warn(SILENT + ".\nUntil then, nothing is heard or sent.");
    }

    /** Asks an owner once, from a command that does not use the port. Returns null if it answers, or there is none. */
    static Presence.@Nullable Fault probe(OwnerElection election) {
        var answered = new CountDownLatch(1);
        // Even connecting may hang, once a suspended owner's backlog is full.
        Thread asking = Threads.start("tms-probe", () -> {
            awaitAnswer(election);
            answered.countDown();
        });
        boolean answers = Threads.await(answered, PATIENCE);
        asking.interrupt();
        return answers ? null : FAULT;
    }

    private static void awaitAnswer(OwnerElection election) {
        try (SocketChannel owner = election.join()) {
            if (owner != null) {
                owner.write(ByteBuffer.wrap(IpcChannel.frame(IpcMessage.Signal.PROBE, Instant.EPOCH)));
                owner.read(ByteBuffer.allocate(64));
            }
        } catch (IOException e) {
            // An owner that hangs up has moved.
        }
    }
}

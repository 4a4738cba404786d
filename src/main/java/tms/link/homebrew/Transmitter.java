package tms.link.homebrew;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;
import java.util.Random;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.air.Block;
import tms.air.Burst;
import tms.air.Dmrd;
import tms.link.Arrival;
import tms.link.OutboundPacket;
import tms.system.SteadyClock;

/**
 * Hands bursts to the hotspot one at a time, and keeps out of the radios' way: the channel is simplex. Nothing
 * acknowledges a burst, so a request's transmission counts only once the login has outlived it:
 *
 * <pre>
 * current  -> unproven  its last burst has been handed over
 * current  -> failed    a radio starts to talk, a burst cannot be sent, or the login ends
 * unproven -> proven    the same login is heard from after the transmission's time on the air
 * unproven -> failed    the login ends, or another takes its place
 * </pre>
 */
final class Transmitter {
    /** The silence after which a radio that has not said goodbye counts as gone. */
    private static final Duration DROPOUT = Duration.ofMillis(1500);

    private static final Duration TURNAROUND = Duration.ofMillis(400);

    /** After a transmission that was broken off, MMDVMHost would ruin the next unless this passes. */
    private static final Duration WATCHDOG = Duration.ofMillis(1600);

    private static final int MAX_WAITING = 64;

    private record Unproven(OutboundPacket packet, Instant offAir) {}

    private final Login login;
    private final Login.PacketSender sender;
    private final Random random;
    private final Consumer<Arrival> arrivals;
    private final Deque<BurstSequence> responses = new ArrayDeque<>();
    private final Deque<BurstSequence> answers = new ArrayDeque<>();
    private final Deque<Unproven> unproven = new ArrayDeque<>();
    private @Nullable BurstSequence current;
    private Login.@Nullable Peer peer;
    private boolean scheduled;
    private int sent;
    private int stream;
    private Instant nextBurst = Instant.EPOCH;
    private Instant offAir = Instant.EPOCH;
    private Instant quiet = Instant.EPOCH;
    private Instant answerDue = Instant.EPOCH;
    private Instant lastBurstHeard = Instant.EPOCH;
    private int awaited;

    Transmitter(Login login, Login.PacketSender sender, Random random, Consumer<Arrival> arrivals) {
        this.login = login;
        this.sender = sender;
        this.random = random;
        this.arrivals = arrivals;
    }

    private Instant clearAt() {
        return SteadyClock.later(SteadyClock.later(offAir, quiet), answerDue);
    }

    /** When a request may start, as far as can be told now. */
    Instant freeAt(Instant now) {
        if (hasUnsent()) {
            return SteadyClock.later(clearAt(), now.plus(BurstSequence.GAP));
        }
        return clearAt();
    }

    private boolean hasUnsent() {
        return current != null || !responses.isEmpty() || !answers.isEmpty();
    }

    boolean isBusy(Instant now) {
        return peer != null && (hasUnsent() || !unproven.isEmpty() || now.isBefore(answerDue));
    }

    /** Starts a request, whose time has come. */
    void send(BurstSequence bursts, Instant now) {
        begin(bursts, now);
        scheduled = true;
    }

    /** Sends an answer once the channel is clear, unless the same one is waiting already. */
    void answer(BurstSequence bursts) throws IOException {
        for (BurstSequence other : answers) {
            if (other.call().key() == bursts.call().key()
                    && Arrays.equals(
                            requireNonNull(other.outbound()).payload(),
                            requireNonNull(bursts.outbound()).payload())) {
                return;
            }
        }
        if (answers.size() == MAX_WAITING) {
            throw new IOException("too many answers are waiting for the channel");
        }
        answers.addLast(bursts);
    }

    /** Sends a response ahead of all else, and without the usual pause: the radio waits for it only briefly. */
    void respond(BurstSequence bursts) {
        responses.removeIf(other -> other.call().key() == bursts.call().key() || responses.size() == MAX_WAITING);
        responses.addLast(bursts);
    }

    /** A radio is on the air, so the hotspot drops whatever it is given. */
    void heard(boolean last, Instant now) {
        lastBurstHeard = now;
        quiet = now.plus(last ? TURNAROUND : DROPOUT.plus(TURNAROUND));
        if (current != null && current.outbound() != null) {
            abort(now);
        }
    }

    /** A radio has answered, so no more room is left for it. */
    void answered(int radio) {
        if (radio == awaited) {
            answerDue = Instant.EPOCH;
        }
    }

    /** No command is left to care for answers or proofs. */
    void forgetRequests() {
        answerDue = Instant.EPOCH;
        unproven.clear();
    }

    private void begin(BurstSequence bursts, Instant now) {
        current = bursts;
        scheduled = false;
        sent = 0;
        nextBurst = now;
        offAir = now.plus(bursts.onAir());
        if (!bursts.room().isZero()) {
            answerDue = offAir.plus(bursts.room());
            awaited = bursts.call().destination();
        }
    }

    private void abort(Instant now) {
        BurstSequence broken = requireNonNull(current);
        current = null;
        offAir = now.plus(WATCHDOG);
        answerDue = Instant.EPOCH;
        if (broken.outbound() != null && scheduled) {
            arrivals.accept(new Arrival.Proof(broken.outbound(), false));
        } else if (broken.outbound() != null) {
            answers.addFirst(broken);
        }
    }

    /** Does what is due, and returns when to be called next. */
    @Nullable
    Instant tick(Instant now) {
        Login.Peer latest = login.peer();
        if (!Objects.equals(latest, peer)) {
            if (current != null) {
                abort(now);
            }
            while (!unproven.isEmpty()) {
                arrivals.accept(new Arrival.Proof(unproven.removeFirst().packet, false));
            }
            peer = latest;
            responses.clear();
            quiet = now.plus(TURNAROUND); // long enough to notice a radio that is talking
        }
        Instant aliveAt = SteadyClock.later(login.aliveAt(), lastBurstHeard);
        while (!unproven.isEmpty() && !aliveAt.isBefore(unproven.getFirst().offAir)) {
            arrivals.accept(new Arrival.Proof(unproven.removeFirst().packet, true));
        }
        if (current == null
                && peer != null
                && (!responses.isEmpty() || (!answers.isEmpty() && !now.isBefore(clearAt())))) {
            begin(responses.isEmpty() ? answers.removeFirst() : responses.removeFirst(), now);
        }
        if (current != null && peer != null && !now.isBefore(nextBurst)) {
            burst(current, peer, now);
        }
        if (current != null || (peer != null && !responses.isEmpty())) {
            return nextBurst;
        }
        if (peer != null && !answers.isEmpty()) {
            return clearAt();
        }
        if (now.isBefore(answerDue)) {
            return answerDue;
        }
        return null;
    }

    private void burst(BurstSequence bursts, Login.Peer to, Instant now) {
        Block block = bursts.blocks().get(sent);
        if (block.kind() != Block.Kind.DATA) {
            stream = random.nextInt();
        }
        // The hotspot puts in its own colour code.
        if (!sender.send(
                Dmrd.of(sent & 255, bursts.call(), to.id(), bursts.slot(), stream, new Burst(1, block))
                        .encode(),
                to.address())) {
            abort(now);
        } else if (++sent == bursts.blocks().size()) {
            current = null;
            if (scheduled) {
                unproven.addLast(new Unproven(requireNonNull(bursts.outbound()), offAir));
                login.probeAfter(offAir);
            }
        }
        nextBurst = SteadyClock.later(nextBurst.plus(BurstSequence.GAP), now.plus(BurstSequence.GAP.dividedBy(2)));
    }
}

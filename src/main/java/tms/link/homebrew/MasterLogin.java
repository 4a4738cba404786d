package tms.link.homebrew;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.net.SocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tms.link.Outage;
import tms.strings.Wording;
import tms.system.SteadyClock;

/**
 * tms logs in to a master. A refusal gives no reason, and a repeated step is refused too, so any setback starts afresh.
 *
 * <pre>
 * IDLE          -> HELLO          the pause is over; sends RPTL
 * HELLO         -> KEY            RPTACK with a salt; sends RPTK
 * KEY           -> CONFIGURATION  RPTACK; sends RPTC
 * CONFIGURATION -> ONLINE         RPTACK; from now on it sends RPTPING every 5 s
 * HELLO, KEY, CONFIGURATION -> HELLO   3 s without an answer
 * any           -> IDLE           MSTNAK, MSTCL, or when online, 16 s without MSTPONG
 * </pre>
 */
final class MasterLogin implements Login {
    /** hblink3 forgets a client that has not pinged for 15 s. */
    private static final Duration PING = Duration.ofSeconds(5);

    private static final Duration SILENCE = Duration.ofSeconds(16);
    private static final Duration RETRY = Duration.ofSeconds(3);
    private static final Duration AFTER_REFUSAL = Duration.ofSeconds(10);

    /** A hotspot learns of a restart at its next ping, 10 s later at most, and logs in 10 s after that. */
    private static final Duration AFTER_RESTART = Duration.ofSeconds(25);

    private enum Stage {
        IDLE,
        HELLO,
        KEY,
        CONFIGURATION,
        ONLINE
    }

    private final HomebrewConfig.Master master;
    private final Password password;
    private final PacketSender sender;
    private final Supplier<@Nullable SocketAddress> lookup;
    private @Nullable SocketAddress address;
    private Stage stage = Stage.IDLE;
    private Outage outage;
    private boolean wasOnline;
    private Instant due = Instant.EPOCH;
    private Instant answered = Instant.EPOCH;
    private long logins;
    private boolean hadSetback;
    private Instant settledAt = Instant.EPOCH;
    private Instant aliveAt = Instant.EPOCH;

    /**
     * When the earliest ping left that has had no answer. An answer proves no more than that the master was there then.
     */
    private @Nullable Instant unansweredPing;

    private @Nullable Instant probe;

    /** The lookup gives the master's address once it is known, and does not wait. */
    MasterLogin(
            HomebrewConfig.Master master,
            Password password,
            PacketSender sender,
            Supplier<@Nullable SocketAddress> lookup) {
        this.master = master;
        this.password = password;
        this.sender = sender;
        this.lookup = lookup;
        outage = new Outage("waiting for the master " + master + " to take the login", FIRST_PATIENCE, true);
    }

    @Override
    public @Nullable Peer peer() {
        if (stage == Stage.ONLINE) {
            return new Peer(requireNonNull(address), master.loginId(), logins, false);
        }
        return null;
    }

    @Override
    public Instant aliveAt() {
        return aliveAt;
    }

    @Override
    public boolean isSettling(Instant now) {
        return now.isBefore(settledAt);
    }

    @Override
    public void probeAfter(Instant time) {
        probe = time;
    }

    @Override
    public Outage outage() {
        return outage;
    }

    @Override
    public @Nullable Instant tick(Instant now) {
        if (stage == Stage.ONLINE && !now.isBefore(answered.plus(SILENCE))) {
            restart(new Outage("the master " + master + " has stopped answering"), now);
        }
        if (stage == Stage.ONLINE && !now.isBefore(nextPing())) {
            if (unansweredPing == null) {
                unansweredPing = now;
            }
            if (probe != null && !now.isBefore(probe)) {
                probe = null;
            }
            send(new LoginPacket(LoginPacket.Word.RPTPING, master.loginId()), Stage.ONLINE, now.plus(PING));
        } else if (!now.isBefore(due)) {
            hadSetback |= stage != Stage.IDLE && address != null; // the master has let a login go unanswered
            address = lookup.get();
            send(
                    new LoginPacket(LoginPacket.Word.RPTL, master.loginId()),
                    Stage.HELLO,
                    now.plus(address == null ? Duration.ofMillis(100) : RETRY));
        }
        if (stage == Stage.ONLINE) {
            return SteadyClock.earlier(nextPing(), answered.plus(SILENCE));
        }
        return due;
    }

    private Instant nextPing() {
        return probe != null && probe.isBefore(due) ? probe : due;
    }

    @Override
    public void receive(LoginPacket signal, SocketAddress from, Instant now) {
        if (!from.equals(address) || stage == Stage.IDLE) {
            return;
        }
        switch (signal.word()) {
            case RPTACK -> accepted(signal.id(), now);
            case MSTPONG -> {
                answered = now;
                if (unansweredPing != null) {
                    aliveAt = unansweredPing;
                    unansweredPing = null;
                }
            }
            case MSTNAK -> refused(now);
            case MSTCL ->
                restart(wasOnline ? new Outage("the master " + master + " has closed") : outage, now.plus(RETRY));
            default -> {}
        }
    }

    private void accepted(int salt, Instant now) {
        if (stage == Stage.HELLO) {
            send(
                    new LoginPacket(LoginPacket.Word.RPTK, master.loginId(), password.proof(salt)),
                    Stage.KEY,
                    now.plus(RETRY));
        } else if (stage == Stage.KEY) {
            send(
                    new LoginPacket(LoginPacket.Word.RPTC, master.loginId(), configuration()),
                    Stage.CONFIGURATION,
                    now.plus(RETRY));
        } else if (stage == Stage.CONFIGURATION) {
            stage = Stage.ONLINE;
            wasOnline = true;
            settledAt = hadSetback ? now.plus(AFTER_RESTART) : now;
            logins++;
            unansweredPing = null;
            answered = now;
            due = now.plus(PING);
        }
    }

    private void refused(Instant now) {
        String refuses = "the master " + master + " refuses ";
        Duration patience = wasOnline ? Outage.PATIENCE : FIRST_PATIENCE;
        switch (stage) {
            case ONLINE ->
                restart(
                        new Outage("the master " + master
                                + " has dropped the login; it has restarted, or another uses the same --login-id"),
                        now);
            case KEY -> restart(new Outage(refuses + "the password", Duration.ZERO, false), now.plus(AFTER_REFUSAL));
            default ->
                restart(
                        new Outage(refuses + "the login; check --login-id and --callsign", patience, false),
                        now.plus(RETRY));
        }
    }

    private void restart(Outage cause, Instant when) {
        stage = Stage.IDLE;
        outage = cause;
        hadSetback = true;
        due = when;
    }

    private void send(LoginPacket signal, Stage next, Instant deadline) {
        if (address != null) {
            sender.send(signal.encode(), address);
        }
        stage = next;
        due = deadline;
    }

    /** tms has no transmitter and no place, and says so with zeros. */
    private byte[] configuration() {
        return (Wording.pad(master.callsign(), 8) + "0".repeat(9 + 9 + 2) + "01" + "0.000000" + "00.000000" + "000"
                        + Wording.pad("", 20) + Wording.pad("Text messages", 19) + "3" + Wording.pad("", 124)
                        + Wording.pad("tms", 40) + Wording.pad("tms", 40))
                .getBytes(US_ASCII);
    }

    @Override
    public void logOut() {
        if (stage == Stage.ONLINE) {
            send(new LoginPacket(LoginPacket.Word.RPTCL, master.loginId()), Stage.IDLE, Instant.EPOCH);
        }
    }
}

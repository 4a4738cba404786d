package tms.link.homebrew;

import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.link.Outage;
import tms.system.BoundedMap;

/**
 * A hotspot logs in to tms. One is served at a time, and only a login that is complete takes another's place. Each
 * address that tries goes through these states:
 *
 * <pre>
 * any       -> salted     RPTL, which is answered with a salt
 * salted    -> proven     RPTK with the right password
 * proven    -> logged in  RPTC
 * salted, proven -> none  a wrong password, or a step out of order
 * logged in -> none       RPTCL, 25 s without RPTPING, or another hotspot's complete login
 * </pre>
 */
final class HotspotLogin implements Login {
    /** A hotspot pings every 10 s. */
    private static final Duration SILENCE = Duration.ofSeconds(25);

    private static final int MAX_ATTEMPTS = 1024;

    /** The wrong passwords that are looked at in each period: from one host, and in all. */
    private static final int WRONG_FROM_ONE = 5;

    private static final int WRONG_IN_ALL = 50;
    private static final Duration PERIOD = Duration.ofSeconds(10);

    /** In RPTC, after the word and the ID: the place of the slots field, and its value for a simplex hotspot. */
    private static final int SLOTS_FIELD = 89;

    private static final byte SIMPLEX = '4';

    private record Attempt(int id, int salt, boolean proven) {}

    private final Password password;
    private final PacketSender sender;
    private final Random random;
    private final Consumer<String> warn;
    private final Map<SocketAddress, Attempt> attempts = new BoundedMap<>(MAX_ATTEMPTS);
    private final List<String> wrong = new ArrayList<>();
    private Instant periodEnd = Instant.EPOCH;
    private @Nullable Peer peer;
    private Instant heard = Instant.EPOCH;
    private long logins;
    private Outage outage;

    /** While nobody is logged in: why a login was refused, which stands for the outage until its sender has fallen silent. */
    private @Nullable Outage refusal;

    private Instant refusedAt = Instant.EPOCH;

    HotspotLogin(int port, Password password, PacketSender sender, Random random, Consumer<String> warn) {
        this.password = password;
        this.sender = sender;
        this.random = random;
        this.warn = warn;
        outage = new Outage(
                "waiting for the hotspot to log in on UDP " + port + ", which it tries every 10 s",
                FIRST_PATIENCE,
                true);
    }

    @Override
    public @Nullable Peer peer() {
        return peer;
    }

    @Override
    public Outage outage() {
        return refusal == null ? outage : refusal;
    }

    @Override
    public Instant aliveAt() {
        return heard;
    }

    @Override
    public @Nullable Instant tick(Instant now) {
        if (peer != null && !now.isBefore(heard.plus(SILENCE))) {
            dropLogin("the hotspot has fallen silent");
        }
        if (!now.isBefore(refusedAt.plus(SILENCE))) {
            refusal = null;
        }
        if (peer != null) {
            return heard.plus(SILENCE);
        }
        if (refusal != null) {
            return refusedAt.plus(SILENCE);
        }
        return null;
    }

    private void dropLogin(String cause) {
        peer = null;
        outage = new Outage(cause);
    }

    @Override
    public void receive(LoginPacket signal, SocketAddress from, Instant now) {
        boolean known =
                peer != null && peer.id() == signal.id() && peer.address().equals(from);
        if (known && signal.word() == LoginPacket.Word.RPTPING) {
            heard = now;
        }
        switch (signal.word()) {
            case RPTL, RPTK -> {
                if (mayTry(from, now)) {
                    attempt(signal, from, now);
                }
            }
            case DTCL -> {
                if (mayTry(from, now)) {
                    refuse(
                            signal.id(),
                            from,
                            now,
                            "it is set up for trunking",
                            "Set TrunkingEnabled=0 in DMRGateway's file");
                    wrong.add(host(from));
                }
            }
            case RPTC -> {
                boolean accepted = complete(signal, from, now) || known;
                answer(accepted ? LoginPacket.Word.RPTACK : LoginPacket.Word.MSTNAK, signal.id(), from);
            }
            case RPTO -> answer(known ? LoginPacket.Word.RPTACK : LoginPacket.Word.MSTNAK, signal.id(), from);
            case RPTPING -> answer(known ? LoginPacket.Word.MSTPONG : LoginPacket.Word.MSTNAK, signal.id(), from);
            case RPTCL -> {
                if (known) {
                    dropLogin("the hotspot has logged out");
                }
            }
            default -> {}
        }
    }

    private boolean mayTry(SocketAddress from, Instant now) {
        if (!now.isBefore(periodEnd)) {
            wrong.clear();
            periodEnd = now.plus(PERIOD);
        }
        return wrong.size() < WRONG_IN_ALL && Collections.frequency(wrong, host(from)) < WRONG_FROM_ONE;
    }

    private void attempt(LoginPacket signal, SocketAddress from, Instant now) {
        Attempt attempt = attempts.remove(from);
        if (signal.word() == LoginPacket.Word.RPTL) {
            int salt = random.nextInt();
            attempts.put(from, new Attempt(signal.id(), salt, false));

            answer(LoginPacket.Word.RPTACK, salt, from);
        } else if (attempt != null
                && attempt.id == signal.id()
                && MessageDigest.isEqual(signal.rest(), password.proof(attempt.salt))) {
            attempts.put(from, new Attempt(attempt.id, attempt.salt, true));
            refusal = null;
            answer(LoginPacket.Word.RPTACK, signal.id(), from);
        } else {
            if (attempt != null) {
                refuse(
                        signal.id(),
                        from,
                        now,
                        "its password is wrong",
                        "Give tms the password that is in its section of DMRGateway's file");
            }
            wrong.add(host(from));
            answer(LoginPacket.Word.MSTNAK, signal.id(), from);
        }
    }

    /** With no login standing, this ends a command that waits for one. Otherwise it is only worth a warning. */
    private void refuse(int id, SocketAddress from, Instant now, String reason, String fix) {
        String cause = "refused the login of " + Integer.toUnsignedString(id) + " from " + host(from) + ": " + reason;
        if (peer == null) {
            refusal = new Outage(cause + ".\n" + fix, Duration.ZERO, false);
            refusedAt = now;
        } else if (!wrong.contains(host(from))) {
            warn.accept(cause);
        }
    }

    private boolean complete(LoginPacket configuration, SocketAddress from, Instant now) {
        int id = configuration.id();
        Attempt attempt = attempts.remove(from);
        if (attempt == null || !attempt.proven || attempt.id != id) {
            return false;
        } else if (peer != null && peer.id() != id) {
            warn.accept("the hotspot " + id + " takes the place of " + peer.id() + ", since one is served at a time");
            logOut();
        }
        byte[] fields = configuration.rest();
        peer = new Peer(from, id, ++logins, fields.length > SLOTS_FIELD && fields[SLOTS_FIELD] == SIMPLEX);
        refusal = null;
        heard = now;
        return true;
    }

    private static String host(SocketAddress address) {
        return ((InetSocketAddress) address).getHostString();
    }

    private void answer(LoginPacket.Word word, int id, SocketAddress to) {
        sender.send(new LoginPacket(word, id).encode(), to);
    }

    @Override
    public void logOut() {
        if (peer != null) {
            answer(LoginPacket.Word.MSTCL, peer.id(), peer.address());
            dropLogin("the login has ended");
        }
    }
}

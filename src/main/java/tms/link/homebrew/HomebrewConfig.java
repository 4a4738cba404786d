package tms.link.homebrew;

import java.nio.channels.Selector;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import tms.link.LinkConfig;
import tms.link.LinkRequirements;
import tms.link.LinkSettings;
import tms.link.OutboundPacket;
import tms.link.Sockets;
import tms.link.TransmissionCost;
import tms.link.Transport;
import tms.protocol.Ipv4;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.Target;
import tms.strings.BadInputException;
import tms.strings.SafeText;

/**
 * The way through a hotspot.
 *
 * @param network the addresses inside the packets
 * @param side who logs in to whom
 * @param own who tms is on the air
 * @param password that of the login
 */
public record HomebrewConfig(Network network, Side side, Identity own, Password.Source password) implements LinkConfig {
    private static final Duration ANSWER_WAIT = Duration.ofSeconds(10);

    /** Who logs in to whom. */
    public sealed interface Side {}

    /** A hotspot logs in to this address and port. */
    public record Hotspot(int bind, int port) implements Side {
        /** Reads {@code [BIND:]PORT}. */
        public static Hotspot parse(String text) {
            int colon = text.lastIndexOf(':');
            try {
                return new Hotspot(
                        colon < 0 ? Sockets.ANY : Ipv4.parse(text.substring(0, colon)),
                        portIn(text, text.substring(colon + 1)));
            } catch (IllegalArgumentException e) {
                throw new BadInputException(e);
            }
        }
    }

    /** tms logs in to this master. */
    public record Master(String host, int port, int loginId, String callsign) implements Side {
        private static final int USUAL_PORT = 62031;

        /** Reads {@code HOST[:PORT]}. */
        public static Master parse(String text, int loginId, String callsign) {
            String[] parts = text.split(":", 2);
            if (!parts[0].matches("[\\w.-]{1,253}")) {
                throw new BadInputException(SafeText.quote(text) + " is not HOST or HOST:PORT");
            } else if (!callsign.matches("[A-Za-z0-9/-]{1,8}")) {
                throw new BadInputException(
                        SafeText.quote(callsign) + " is not a callsign of up to 8 letters and digits");
            }
            return new Master(
                    parts[0].toLowerCase(Locale.ROOT),
                    parts.length == 1 ? USUAL_PORT : portIn(text, parts[1]),
                    loginId,
                    callsign.toUpperCase(Locale.ROOT));
        }

        @Override
        public String toString() {
            return host + ":" + port;
        }
    }

    /**
     * Who tms is on the air.
     *
     * @param id the radio ID that it sends from and answers to
     * @param slot the time slot
     * @param preambles how many go before data
     */
    public record Identity(int id, int slot, int preambles) implements LinkSettings {
        /** The hotspot queues about 160 bursts, and makes 15 of each preamble. */
        public static final int MAX_PREAMBLES = 9;
    }

    private static int portIn(String text, String digits) {
        int port = digits.matches("\\d{1,5}") ? Integer.parseInt(digits) : 0;
        if (port < 1 || port > 0xFFFF) {
            throw new BadInputException(SafeText.quote(text) + " has no UDP port from 1 to 65535");
        }
        return port;
    }

    @Override
    public String kind() {
        return "homebrew";
    }

    @Override
    public String name() {
        if (side instanceof Master master) {
            return "master-" + Integer.toHexString(master.toString().hashCode()) + "-" + master.loginId;
        }
        return "hotspot-" + Ipv4.format(((Hotspot) side).bind) + "-" + ((Hotspot) side).port;
    }

    @Override
    public LinkSettings settings() {
        return own;
    }

    @Override
    public Transport open(Selector selector, InstantSource clock) {
        return new HomebrewTransport(this, selector, clock);
    }

    @Override
    public void check(Target to, @Nullable Pdu pdu) {
        if (to.kind() != Target.Kind.RADIO && to.kind() != Target.Kind.GROUP) {
            throw new BadInputException(
                    "'" + to + "' cannot be reached through a hotspot; name a radio or a talkgroup");
        }
    }

    @Override
    public TransmissionCost cost(OutboundPacket outbound) {
        return cost(BurstSequence.of(outbound, network, own, 0));
    }

    static TransmissionCost cost(BurstSequence bursts) {
        return new TransmissionCost(bursts.onAir(), bursts.onAir(), ANSWER_WAIT, Duration.ZERO);
    }

    @Override
    public boolean hidesRepeats() {
        return false;
    }

    @Override
    public String describe(LinkRequirements requirements) {
        if (side instanceof Hotspot hotspot) {
            return "as " + own.id + ", for a hotspot on UDP " + hotspot.port;
        }
        return "as " + own.id + ", through the master " + side;
    }

    @Override
    public String silenceAdvice() {
        return "Some radios never acknowledge; for those use --no-ack. Otherwise the radio may be off or set to the other --format,\n"
                + "its ID may be below 10000, whose answers the hotspot drops, or another network may be holding the slot.";
    }
}

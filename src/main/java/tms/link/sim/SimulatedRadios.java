package tms.link.sim;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import tms.protocol.Ack;
import tms.protocol.Ars;
import tms.protocol.Availability;
import tms.protocol.Ipv4;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Text;

/** Radios as far as texts go: every ID is one, and switched on. */
public final class SimulatedRadios {
    private final BiConsumer<Integer, String> screens;
    private final Map<Integer, Integer> lastSeq = new HashMap<>();

    /** The screens are told each address with the text that it displays. */
    public SimulatedRadios(BiConsumer<Integer, String> screens) {
        this.screens = screens;
    }

    /** Lets the radio at an address hear a PDU, and returns its answer if it gives one. */
    public @Nullable Pdu hear(int address, Pdu pdu) {
        Pdu answer = null;
        if (pdu instanceof Text text) {
            // Like some real radios, these take a repeated number for a retry.
            if (!Objects.equals(lastSeq.put(address, text.seq()), text.seq())) {
                screens.accept(address, text.subject().isEmpty() ? text.body() : text.subject() + ": " + text.body());
            }
            answer = text.ackRequested() ? new Ack(text.seq(), false) : null;
        } else if (pdu instanceof PlainText text) {
            screens.accept(address, text.body());
        } else if (pdu instanceof Availability) {
            answer = new Ack(null, false);
        } else if (pdu instanceof Ars ars && ars.kind() == Ars.Kind.QUERY) {
            answer = Ars.of(Ars.Kind.PRESENT);
        }
        return Ipv4.isMulticast(address) ? null : answer;
    }
}

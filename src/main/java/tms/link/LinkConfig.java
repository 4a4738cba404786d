package tms.link;

import java.io.IOException;
import java.nio.channels.Selector;
import java.time.InstantSource;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.Target;
import tms.strings.BadInputException;

/** How a command is to reach the radios, and what can be said of that way before it is open. */
public interface LinkConfig {
    Network network();

    /** The kind of link, as the outbox records it. */
    String kind();

    /** Commands whose plans have the same name share one transport. It is part of a file's name. */
    String name();

    LinkSettings settings();

    /** Makes a transport that wakes the selector whenever there is something to poll. */
    Transport open(Selector selector, InstantSource clock) throws IOException;

    /** Throws a {@link BadInputException} if this kind of link cannot carry that. */
    default void check(Target to, @Nullable Pdu pdu) {}

    /** Throws unless each of the targets may be sent to now. */
    default void guard(Collection<Target> targets) throws IOException {}

    TransmissionCost cost(OutboundPacket outbound);

    /** The control stations that the user named. With none, the routing table decides, or the link has no station. */
    default List<Integer> stations() {
        return List.of();
    }

    /** The one radio port whose answers reach this command, or 0 if all do. */
    default int onlyAnswerPort() {
        return 0;
    }

    /** Whether the radios hide a text that repeats the last number, so that a retry is harmless. */
    default boolean hidesRepeats() {
        return true;
    }

    /** Where a listener listens, such as "on UDP 4007". */
    String describe(LinkRequirements requirements);

    /** Why a text may go unconfirmed on this kind of link. */
    String silenceAdvice();

    /** What to do about radios that are there and do not acknowledge, which may be all of them. */
    default String adviceOnSilentRadios(boolean all) {
        String perRadio = "a radio that never acknowledges, put no in the Acks column of the contacts";
        if (all && hidesRepeats()) {
            return "No radio acknowledges: switch Forward to PC on in the control station (via USB). For " + perRadio;
        }
        return "For " + perRadio;
    }
}

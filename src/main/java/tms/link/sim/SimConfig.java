package tms.link.sim;

import java.nio.channels.Selector;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import tms.link.LinkConfig;
import tms.link.LinkRequirements;
import tms.link.LinkSettings;
import tms.link.OutboundPacket;
import tms.link.TransmissionCost;
import tms.link.Transport;
import tms.protocol.Airtime;
import tms.protocol.Network;
import tms.protocol.Target;
import tms.system.StateFolder;

/**
 * The way to simulated radios, which live inside the command that owns the link.
 *
 * @param network their address plan
 * @param off the radios that are switched off
 * @param screens is told each target with the text that it displays
 * @param people what those who carry the radios do
 * @param folder where the commands of a rehearsal meet, if this is one
 */
public record SimConfig(
        Network network,
        Set<Target> off,
        BiConsumer<Target, String> screens,
        People people,
        @Nullable StateFolder folder)
        implements LinkConfig {
    public static final String KIND = "sim";

    /** What the simulated people send while a command listens. */
    public enum People {
        CHAT,
        ANSWER_QUESTIONS,
        /** They send only what the user types for them. */
        PLAYED_BY_USER
    }

    /** For a command that only names the link. */
    public static SimConfig of(Network network) {
        return new SimConfig(network, Set.of(), (target, text) -> {}, People.PLAYED_BY_USER, null);
    }

    public SimConfig with(People others) {
        return new SimConfig(network, off, screens, others, folder);
    }

    public SimConfig alsoShowing(BiConsumer<Target, String> more) {
        return new SimConfig(network, off, screens.andThen(more), people, folder);
    }

    public SimConfig sharedIn(StateFolder rehearsal) {
        return new SimConfig(network, off, screens, people, rehearsal);
    }

    @Override
    public String kind() {
        return KIND;
    }

    @Override
    public String name() {
        return KIND + "-" + network.cai();
    }

    /** What each command may choose for itself. */
    public record Settings(People people, Set<Target> off) implements LinkSettings {}

    @Override
    public LinkSettings settings() {
        return new Settings(people, off);
    }

    @Override
    public Transport open(Selector selector, InstantSource clock) {
        return new SimLink(this, clock);
    }

    @Override
    public TransmissionCost cost(OutboundPacket outbound) {
        int size = outbound.payload().length;
        return new TransmissionCost(Airtime.flight(size), Duration.ZERO, Airtime.retryWait(size), Duration.ZERO);
    }

    @Override
    public String describe(LinkRequirements requirements) {
        return "to simulated radios";
    }

    @Override
    public String silenceAdvice() {
        return "The radio may be off, out of range or on another channel.";
    }
}

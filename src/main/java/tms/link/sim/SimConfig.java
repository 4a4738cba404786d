package tms.link.sim;

import java.nio.channels.Selector;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import tms.link.LinkConfig;
import tms.link.LinkRequirements;
import tms.link.OutboundPacket;
import tms.link.TransmissionCost;
import tms.link.Transport;
import tms.protocol.Airtime;
import tms.protocol.Network;
import tms.protocol.Target;

/**
 * The way to simulated radios, which live inside the command.
 *
 * @param network their address plan
 * @param off the radios that are switched off
 * @param screens is told each target with the text that it displays
 * @param people what those who carry the radios do
 */
public record SimConfig(Network network, Set<Target> off, BiConsumer<Target, String> screens, People people)
        implements LinkConfig {
    /** What the simulated people send while a command listens. */
    public enum People {
        CHAT,
        ANSWER_QUESTIONS
    }

    public SimConfig with(People others) {
        return new SimConfig(network, off, screens, others);
    }

    @Override
    public String kind() {
        return "sim";
    }

    @Override
    public String name() {
        return kind();
    }

    @Override
    public List<Integer> settings() {
        return List.of();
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

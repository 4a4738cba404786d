package tms.listen;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import tms.listen.hook.Hook;
import tms.message.Targets;
import tms.protocol.Availability;
import tms.protocol.Target;

/**
 * What a listener is to do.
 *
 * @param from the only senders to take; all, if there are none
 * @param count how many texts to take
 * @param hook what to run for each
 * @param onQuestion what to run for each question that ends
 * @param maxReplies the most texts that go to one radio in a minute
 * @param capability what an announcement offers
 */
public record ListenerRules(
        Set<Target> from,
        long count,
        @Nullable Hook hook,
        @Nullable Hook onQuestion,
        int maxReplies,
        Set<Feature> features,
        Availability.Capability capability) {
    /** What a listener may do besides printing. */
    public enum Feature {
        /** Tell senders that their texts have arrived. */
        ACKNOWLEDGE,
        /** Send the hook's output back. */
        REPLY,
        /** Answer registrations. */
        ARS,
        /** Tell radios of the service. */
        ANNOUNCE,
        /** Forward texts by their address field. */
        RELAY,
        /** Print and keep positions. */
        POSITIONS
    }

    /** What is offered unless the user says otherwise. */
    public static Availability.Capability usualCapability(Set<Feature> features) {
        return features.contains(Feature.RELAY) ? Availability.Capability.INTERNAL : Availability.Capability.LIMITED;
    }

    boolean has(Feature feature) {
        return features.contains(feature);
    }

    boolean accepts(Target sender) {
        return from.isEmpty() || Targets.includes(from, sender);
    }

    /** A sender as hooks and relayed texts name it: its bare ID, or else its address. */
    static String idOf(Target sender) {
        return sender.hasId() ? Integer.toString(sender.id()) : sender.toString();
    }
}

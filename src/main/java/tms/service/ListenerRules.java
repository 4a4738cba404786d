package tms.service;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import tms.message.Targets;
import tms.protocol.Target;
import tms.strings.BadInputException;

/**
 * What a listener is to do.
 *
 * @param from the only senders to heed; all, if there are none
 * @param acknowledge whether texts are acknowledged
 * @param count how many texts to take
 * @param hook what to run for each
 * @param reply whether the hook's output goes back to the sender
 * @param maxReplies the most texts that go to one radio in a minute
 * @param ars whether registrations are answered
 * @param announce whether a radio that registers is told of the service
 * @param relay whether texts are forwarded by their address field
 */
public record ListenerRules(
        Set<Target> from,
        boolean acknowledge,
        long count,
        @Nullable Hook hook,
        boolean reply,
        int maxReplies,
        boolean ars,
        boolean announce,
        boolean relay) {
    public ListenerRules {
        if (reply && hook == null) {
            throw new BadInputException("--reply sends what a program prints; name the program with --exec");
        }
    }

    boolean heeds(Target sender) {
        return from.isEmpty() || Targets.includes(from, sender);
    }

    /** A sender as hooks and relayed texts name it: its bare ID, or else its address. */
    static String idOf(Target sender) {
        return sender.hasId() ? Integer.toString(sender.id()) : sender.toString();
    }
}

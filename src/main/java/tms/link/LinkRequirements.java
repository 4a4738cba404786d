package tms.link;

import java.util.List;
import java.util.Set;
import tms.protocol.Port;
import tms.protocol.Target;

/**
 * What a command wants of its links.
 *
 * @param services those that it sends or answers
 * @param extras what it needs besides
 * @param role whether it takes what radios send
 * @param targets one target of each kind that it sends to. A link that reaches none is down; with none, any radio counts.
 */
public record LinkRequirements(Set<Port> services, Set<Extra> extras, Role role, List<Target> targets) {
    /** The traffic that is no {@link Port}'s. */
    public enum Extra {
        ECHOES,
        /** LRRP, whose answers and reports always come to its own port. */
        POSITIONS,

        /** Copies of the acknowledgements, which otherwise only the scheduler sees. */
        ACKNOWLEDGEMENTS
    }

    /** What a command does with the texts that arrive. */
    public enum Role {
        /** It takes none. */
        SENDER,
        /** It takes them, and confirms those that it prints. */
        LISTENER,
        /** It takes them, and confirms nothing at any layer. */
        MONITOR
    }

    public boolean has(Extra extra) {
        return extras.contains(extra);
    }

    public boolean listens() {
        return role != Role.SENDER;
    }
}

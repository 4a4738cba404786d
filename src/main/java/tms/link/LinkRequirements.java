package tms.link;

import java.util.List;
import java.util.Set;
import tms.protocol.Port;
import tms.protocol.Target;

/**
 * What a command wants of its links.
 *
 * @param services those that it sends or answers
 * @param echoes whether it pings
 * @param listens whether it takes what radios send
 * @param targets one target of each kind that it sends to. A link that reaches none is down; with none, any radio counts.
 */
public record LinkRequirements(Set<Port> services, boolean echoes, boolean listens, List<Target> targets) {}

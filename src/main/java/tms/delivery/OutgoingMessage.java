package tms.delivery;

import tms.protocol.Target;
import tms.station.Request;

/**
 * A request, with its target as the user named it.
 *
 * @param part which part of a split text it is, from 0
 */
public record OutgoingMessage(Target target, Request request, int part) {
    /** Whether this message is the next part of the text before it. */
    public boolean continues(OutgoingMessage previous) {
        return part == previous.part + 1 && target.equals(previous.target);
    }
}

package tms.listen;

import tms.link.Arrival;
import tms.position.Position;
import tms.protocol.Target;

/** A report that a listener has taken. */
public record ReceivedPosition(Target from, Arrival.Datagram datagram, Position position) {}

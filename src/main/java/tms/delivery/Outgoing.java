package tms.delivery;

import tms.protocol.Target;
import tms.station.Request;

/** A request, with its target as the user named it. */
public record Outgoing(Target target, Request request) {}

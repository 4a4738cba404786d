package tms.cli;

import tms.protocol.Target;
import tms.station.Request;

/** A request, with its target as the user named it. */
record Outgoing(Target target, Request request) {}

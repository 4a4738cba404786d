package tms.listen;

import java.time.InstantSource;
import tms.protocol.Network;
import tms.strings.Notices;
import tms.system.EventLoop;

/**
 * What the parts of a listener share.
 *
 * @param loop the thread that they all run on, which confirms texts and so waits for nothing
 * @param clock times their waits
 * @param notices takes what they have to say, without waiting for standard error
 */
record ListenerContext(ListenerRules rules, Network network, EventLoop loop, InstantSource clock, Notices notices) {}

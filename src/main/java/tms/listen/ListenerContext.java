package tms.listen;

import java.time.InstantSource;
import java.util.concurrent.Executor;
import tms.protocol.Network;
import tms.strings.Notices;
import tms.system.EventLoop;

/**
 * What the parts of a listener share.
 *
 * @param loop the thread that they all run on, which confirms texts and so waits for nothing
 * @param clock times their waits
 * @param notices takes what they have to say, without waiting for standard error
 * @param output the one thread that prints, and stores each text after that
 */
record ListenerContext(
        ListenerRules rules,
        Network network,
        EventLoop loop,
        InstantSource clock,
        Notices notices,
        ServiceLog log,
        Executor output) {}

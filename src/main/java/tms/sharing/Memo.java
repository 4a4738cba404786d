package tms.sharing;

import java.util.List;
import tms.link.Arrival;
import tms.link.Needs;
import tms.link.Via;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.Target;
import tms.station.Outcome;
import tms.station.Progress;
import tms.station.Request;

/** What a command and the port's owner say to each other. */
sealed interface Memo {
    /** Changes whenever the memos do, since an old listener may outlive an upgrade. */
    int VERSION = 2;

    /** To the owner, first: what this command needs, and whether it wants to know of each radio that is heard. */
    record Hello(Network network, Needs needs, List<Integer> settings, boolean watching) implements Memo {}

    /** The hello of another release, which cannot be read. */
    record Foreign() implements Memo {}

    /** To the owner: transmit this. */
    record Submit(long id, Request request, Progress progress) implements Memo {}

    /** To the owner: answer that arrival, unless another listener has. */
    record Answer(long arrival, Target to, Via via, Pdu pdu) implements Memo {}

    /** To the owner: give up a request, or with {@link #ALL}, every one of mine. */
    record Cancel(long id) implements Memo {
        static final long ALL = 0;
    }

    /** From the owner: go to the next one. To it: I am there. */
    record Move() implements Memo {}

    /** Either way: are you there, and yes. */
    record Probe() implements Memo {}

    /** From the owner: the answer to a hello, with what the command has to do without. */
    record Welcome(List<String> warnings) implements Memo {}

    /** From the owner: the other answer to a hello. It may pass if another tms is about to share the port. */
    record Refused(String cause, boolean mayPass) implements Memo {}

    /** From the owner: a request is about to be transmitted, or has had a setback. */
    record Trying(long id, Progress progress) implements Memo {}

    /** From the owner: a request has ended. */
    record Finished(long id, Outcome outcome) implements Memo {}

    /** From the owner: a datagram that answered no request. */
    record Arrived(long arrival, Arrival.Datagram datagram) implements Memo {}

    /** From the owner: something has come from this radio. */
    record Heard(Target radio) implements Memo {}

    /** From the owner: whether any of this command's links is up. */
    record Linked(boolean up) implements Memo {}

    /** From the owner: something to tell the user. */
    record Notice(String message, boolean warning) implements Memo {}
}

package tms.sharing;

import java.util.List;
import tms.link.Arrival;
import tms.link.LinkRequirements;
import tms.link.Via;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.protocol.Target;
import tms.station.Outcome;
import tms.station.Progress;
import tms.station.Request;

/** What a command and the port's owner say to each other. */
sealed interface IpcMessage {
    /** Changes whenever the memos do, since an old listener may outlive an upgrade. */
    int VERSION = 2;

    /** To the owner, first: what this command needs, and whether it wants to know of each radio that is heard. */
    record Hello(Network network, LinkRequirements requirements, List<Integer> settings, boolean watching)
            implements IpcMessage {}

    /** The hello of another release, which cannot be read. */
    record Foreign() implements IpcMessage {}

    /** To the owner: transmit this. */
    record Submit(long id, Request request, Progress progress) implements IpcMessage {}

    /** To the owner: answer that arrival, unless another listener has. */
    record Answer(long arrival, Target to, Via via, Pdu pdu) implements IpcMessage {}

    /** To the owner: give up a request, or with {@link #ALL}, every one of mine. */
    record Cancel(long id) implements IpcMessage {
        static final long ALL = 0;
    }

    /** From the owner: go to the next one. To it: I am there. */
    record Move() implements IpcMessage {}

    /** Either way: are you there, and yes. */
    record Probe() implements IpcMessage {}

    /** From the owner: the answer to a hello, with what the command has to do without. */
    record Welcome(List<String> warnings) implements IpcMessage {}

    /** From the owner: the other answer to a hello. It may pass if another tms is about to share the port. */
    record Refused(String cause, boolean mayPass) implements IpcMessage {}

    /** From the owner: a request is about to be transmitted, or has had a setback. */
    record Trying(long id, Progress progress) implements IpcMessage {}

    /** From the owner: a request has ended. */
    record Finished(long id, Outcome outcome) implements IpcMessage {}

    /** From the owner: a datagram that answered no request. */
    record Arrived(long arrival, Arrival.Datagram datagram) implements IpcMessage {}

    /** From the owner: something has come from this radio. */
    record Heard(Target radio) implements IpcMessage {}

    /** From the owner: whether any of this command's links is up. */
    record Linked(boolean up) implements IpcMessage {}

    /** From the owner: something to tell the user. */
    record Notice(String message, boolean warning) implements IpcMessage {}
}

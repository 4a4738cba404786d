package tms.sharing;

import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.link.Arrival;
import tms.link.LinkRequirements;
import tms.link.LinkSettings;
import tms.link.LinkState;
import tms.protocol.Network;
import tms.protocol.Pdu;
import tms.station.Outcome;
import tms.station.Progress;
import tms.station.Request;

/** What a command and the port's owner say to each other. Change {@link IpcChannel#VERSION} with any of these. */
sealed interface IpcMessage {

    /** To the owner, first: what this command needs, and whether it wants the log of its own requests. */
    record Hello(Network network, LinkRequirements requirements, LinkSettings settings, boolean verbose)
            implements IpcMessage {}

    /** To the owner: transmit this. */
    record Submit(long id, Request request, Progress progress) implements IpcMessage {}

    /** To the owner: that arrival has been taken. Confirm it and send the answer, unless another listener has. */
    record Confirm(
            long arrival,
            Arrival.Datagram datagram,
            @Nullable Pdu answer) implements IpcMessage {}

    /** To the owner: deliver the outbox for this command. */
    record Deliver(long presenceId, DeliverySettings settings) implements IpcMessage {}

    /** The messages that carry nothing. */
    enum Signal implements IpcMessage {
        /** To the owner: give up all of this command's requests. */
        WITHDRAW_ALL,
        /** From the owner: go to the next one. To it: this command is there. */
        MOVE,
        /** To the owner, and back: it is not suspended. */
        PROBE,
        /** To the owner, with no hello: texts have been queued or cancelled. */
        OUTBOX_CHANGED,
        /** From the owner: nothing waits that this command could deliver. */
        OUTBOX_IDLE,
        /** To the owner: start no more tries. From it: the last has been stored. */
        STOP_DELIVERING,
        /** From the owner: at least one of this command's links is up. */
        LINK_UP,
        /** From the owner: none is. */
        LINK_DOWN,

        /** From the owner: see {@link OutboxObserver#questionsChanged}. */
        QUESTIONS_CHANGED
    }

    /** From the owner: the answer to a hello, with what the command has to do without. */
    record Welcome(List<String> warnings) implements IpcMessage {}

    /** From the owner: the other answer to a hello. It may pass if another tms is about to share the port. */
    record Refused(String cause, boolean mayPass) implements IpcMessage {}

    /** From the owner, to a command that delivers the outbox: how each of its links stands. */
    record Links(List<LinkState> states, List<Integer> stations) implements IpcMessage {}

    /** From the owner: a request is about to be transmitted, or has had a setback. */
    record Trying(long id, Progress progress) implements IpcMessage {}

    /** From the owner: a request has ended. */
    record Finished(long id, Outcome outcome) implements IpcMessage {}

    /** From the owner: a datagram that answered no request. */
    record Arrived(long arrival, Arrival.Datagram datagram) implements IpcMessage {}

    /** From the owner: see {@link OutboxObserver#settled}. */
    record Settled(long textId) implements IpcMessage {}

    /** From the owner: see {@link OutboxObserver#fault}. */
    record OutboxFault(String message, boolean passing) implements IpcMessage {}

    /** From the owner: something to tell the user. */
    record Notice(String message, boolean warning) implements IpcMessage {}

    /** From the owner: a line for this command's log. */
    record Trace(String logger, String message) implements IpcMessage {}
}

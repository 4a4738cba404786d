package tms.sharing;

import java.util.List;
import java.util.Map;
import tms.link.Arrival;
import tms.link.Endpoint;
import tms.station.Outcome;
import tms.station.Progress;
import tms.station.Request;

/** What a command and the port's owner say to each other. */
sealed interface Memo {
    /** Changes whenever the memos do, since an old listener may outlive an upgrade. */
    int VERSION = 1;

    /** To the owner, first: the ports that this command needs, and those of them on which it listens. */
    record Hello(int version, List<Integer> ports, List<Integer> listening) implements Memo {}

    /** To the owner: transmit this. */
    record Submit(long id, Request request, Progress progress) implements Memo {}

    /** To the owner: acknowledge that arrival, unless another listener has. */
    record Answer(long arrival, Endpoint to, byte[] payload) implements Memo {}

    /** To the owner: give up my requests. */
    record Cancel() implements Memo {}

    /** From the owner: go to the next one. To it: I am there. */
    record Move() implements Memo {}

    /** Either way: are you there, and yes. */
    record Probe() implements Memo {}

    /** From the owner: the answer to a hello, with the reason for each port that it could not take. */
    record Welcome(Map<Integer, String> refusals) implements Memo {}

    /** From the owner: a request is about to be transmitted. */
    record Trying(long id, Progress progress) implements Memo {}

    /** From the owner: a request has ended. */
    record Finished(long id, Outcome outcome) implements Memo {}

    /** From the owner: a datagram that answered no request. */
    record Arrived(long arrival, Arrival.Datagram datagram) implements Memo {}

    /** From the owner: an answer could not be sent. */
    record Warning(String message) implements Memo {}
}

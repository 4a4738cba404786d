package tms.outbox;

import tms.link.OutboundPacket;
import tms.station.Request;

/**
 * Some texts that wait, all of which the same commands can deliver.
 *
 * @param answerPort the port to which their acknowledgements belong, or 0 if they ask for none
 */
public record Backlog(Scope scope, int answerPort, long count) {
    public static int answerPort(Request request) {
        OutboundPacket packet = request.packet();
        return packet.awaitsAnswer() ? packet.port() : 0;
    }
}

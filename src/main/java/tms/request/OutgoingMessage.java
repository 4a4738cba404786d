package tms.request;

import java.util.ArrayList;
import java.util.List;
import tms.protocol.Target;
import tms.station.Request;

/**
 * A request, with its target as the user named it.
 *
 * @param part which part of a split text it is, from 0
 */
public record OutgoingMessage(Target target, Request request, int part) {
    /** Each text among some messages, as its parts. */
    public static List<List<Request>> groupParts(List<OutgoingMessage> messages) {
        List<List<Request>> texts = new ArrayList<>();
        for (int i = 0; i < messages.size(); i++) {
            if (i == 0 || !messages.get(i).continues(messages.get(i - 1))) {
                texts.add(new ArrayList<>(1));
            }
            texts.get(texts.size() - 1).add(messages.get(i).request());
        }
        return texts;
    }

    /** Whether this message is the next part of the text before it. */
    private boolean continues(OutgoingMessage previous) {
        return part == previous.part + 1 && target.equals(previous.target);
    }
}

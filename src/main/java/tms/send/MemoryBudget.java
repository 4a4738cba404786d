package tms.send;

import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.message.Input;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Text;
import tms.request.OutgoingMessage;

/** Refuses a list that would use up the heap, before any of it is sent. The costs were measured with a heap of 128 MB. */
final class MemoryBudget {
    private final int bytesAMessage;
    private final int bytesACharacter;
    private long left;

    MemoryBudget(long heap, int bytesAMessage, int bytesACharacter) {
        left = heap;
        this.bytesAMessage = bytesAMessage;
        this.bytesACharacter = bytesACharacter;
    }

    /** For messages that are read, and perhaps printed or stored. */
    static MemoryBudget forHolding() {
        return new MemoryBudget(Runtime.getRuntime().maxMemory(), 500, 4);
    }

    /** The port's owner, which may be this process, has a copy of each message and a record of its tries. */
    static MemoryBudget forSending() {
        return new MemoryBudget(Runtime.getRuntime().maxMemory(), 1150, 7);
    }

    void take(List<OutgoingMessage> messages) {
        for (OutgoingMessage message : messages) {
            left -= bytesAMessage
                    + (long) bytesACharacter * characters(message.request().pdu());
        }
        if (left < 0) {
            throw Input.tooLargeForMemory("the list");
        }
    }

    private static int characters(@Nullable Pdu pdu) {
        if (pdu instanceof Text text) {
            return text.address().length()
                    + text.subject().length()
                    + text.body().length();
        }
        return pdu instanceof PlainText plain ? plain.body().length() : 0;
    }
}

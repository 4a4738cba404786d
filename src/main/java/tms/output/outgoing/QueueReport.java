package tms.output.outgoing;

import java.util.ArrayList;
import java.util.List;
import tms.feature.alarm.Queueing;
import tms.feature.send.OutgoingMessage;
import tms.message.Contacts;
import tms.output.Printer;
import tms.output.Result;

/** Prints the rows of {@code send --queue}. */
public record QueueReport(Printer printer, Contacts contacts) implements Queueing.Receipt {
    @Override
    public void queued(List<OutgoingMessage> messages, List<Long> ids) {
        printer.report(rows(messages, ids, contacts));
    }

    public static List<Result> rows(List<OutgoingMessage> messages, List<Long> ids, Contacts contacts) {
        List<Result> rows = new ArrayList<>(messages.size());
        for (int i = 0; i < messages.size(); i++) {
            OutgoingMessage message = messages.get(i);
            rows.add(new AcceptedResult(message, contacts.name(message.request().to()), ids.get(i)));
        }
        return rows;
    }
}

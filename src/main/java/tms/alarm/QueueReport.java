package tms.alarm;

import java.util.ArrayList;
import java.util.List;
import tms.message.Contacts;
import tms.terminal.Printer;
import tms.terminal.Result;

/** Prints what has become of the requests that a command has stored. */
public record QueueReport(Printer printer, Contacts contacts) implements Queueing.Reporter {
    @Override
    public void stored(Receipt receipt) {
        printer.report(
                receipt.question() == null
                        ? rows(receipt.texts(), contacts)
                        : List.of(QuestionResult.of(receipt, contacts)));
    }

    public static List<Result> rows(List<Receipt.Text> texts, Contacts contacts) {
        List<Result> rows = new ArrayList<>(texts.size());
        for (Receipt.Text text : texts) {
            rows.add(new AcceptedResult(
                    text.message(), contacts.name(text.message().request().to()), text.id(), text.fate()));
        }
        return rows;
    }
}

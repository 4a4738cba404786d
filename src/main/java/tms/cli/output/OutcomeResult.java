package tms.cli.output;

import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import tms.protocol.Availability;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Service;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.station.Outcome;
import tms.station.Request;
import tms.text.Choices;
import tms.text.Safe;
import tms.text.Words;

/** What became of a message. Its JSON holds all that is needed to send the message again. */
public record OutcomeResult(Target target, @Nullable String name, Request request, Outcome outcome) implements Result {
    @Override
    public void write(JsonLine row) {
        Target to = request.to().target();
        row.put("target", target.toString())
                .put("to", to.hasId() ? to.id() : null)
                .put("group", to.isGroup())
                .put("name", name);
        row.put("status", Words.key(outcome.status()));
        if (request.pdu() instanceof Text text) {
            row.put("text", text.body()).putText("subject", text.subject()).putText("address", text.address());
            row.put("seq", seq(text)).put("format", "motorola");
            row.put("ack_requested", (text.ackRequested() || to.isGroup()) ? null : false);
        } else if (request.pdu() instanceof PlainText text) {
            row.put("text", text.body()).put("format", "dmr-standard");
        } else if (request.pdu() instanceof Availability availability) {
            row.put("capability", Words.key(availability.capability()));
        }
        Service service = request.to().service();
        row.put("service", service == Service.NORMAL ? null : Choices.name(service));
        row.put("attempts", outcome.attempts())
                .put("elapsed_ms", outcome.elapsed().toMillis())
                .put("error", outcome.error());
    }

    /** A resumed text that is interrupted again before its turn must not forget its number. */
    private @Nullable Integer seq(Text text) {
        return outcome.seq() != null || request.numbering() == Request.Numbering.NEXT
                ? outcome.seq()
                : (Integer) text.seq();
    }

    @Override
    public String plain(Palette palette) {
        var line = new StringJoiner("  ").add(Words.party(target, name));
        line.add(palette.paint(Words.key(outcome.status()), outcome.status().succeeded()));
        if (outcome.attempts() > 0 && outcome.status() != Outcome.Status.SENT) {
            line.add(Words.duration(outcome.elapsed())
                    + (outcome.attempts() > 1 ? ", " + outcome.attempts() + " tries" : ""));
        }
        if (request.pdu() instanceof Text text) {
            line.add(Words.text(text.subject(), text.body()));
        } else if (request.pdu() instanceof PlainText text) {
            line.add(Safe.line(text.body()));
        } else if (request.pdu() instanceof Availability availability) {
            line.add("service availability: " + Words.key(availability.capability()));
        }
        return outcome.error() == null || outcome.localFault()
                ? line.toString()
                : line.add("(" + outcome.error() + ")").toString();
    }

    @Override
    public byte @Nullable [] payload() {
        Pdu pdu = request.pdu() instanceof Text text && outcome.seq() != null
                ? text.withSeq(outcome.seq())
                : request.pdu();
        return pdu == null ? null : pdu.encode();
    }
}

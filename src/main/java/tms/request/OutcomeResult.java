package tms.request;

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
import tms.strings.Choices;
import tms.strings.SafeText;
import tms.strings.Wording;
import tms.terminal.JsonLine;
import tms.terminal.Palette;
import tms.terminal.Result;

/**
 * What became of a message. Its JSON holds all that is needed to send the message again.
 *
 * @param total the messages in its run, by which a file that is cut short can be told; 0 if that is not known
 */
public record OutcomeResult(Target target, @Nullable String name, Request request, Outcome outcome, int total)
        implements Result {
    @Override
    public void write(JsonLine row) {
        addressee(row, target, request.to(), name);
        row.put("status", Wording.key(outcome.status()));
        content(row, request.to(), request.pdu(), seq(), request.service());
        row.put("attempts", outcome.attempts())
                .put("elapsed_ms", outcome.elapsed().toMillis());
        row.putAddress("station", outcome.station())
                .put("error", outcome.error())
                .putNonZero("total", total);
    }

    public static void addressee(JsonLine row, Target target, Target to, @Nullable String name) {
        row.put("target", target.toString())
                .putId("to", to)
                .put("group", to.isGroup())
                .put("name", name);
    }

    public static void content(JsonLine row, Target to, @Nullable Pdu pdu, @Nullable Integer seq, Service service) {
        if (pdu instanceof Text text) {
            row.put("text", text.body()).putText("subject", text.subject()).putText("address", text.address());
            row.put("seq", seq).put("format", "motorola");
            if (!text.ackRequested() && !to.isGroup()) {
                row.put("ack_requested", false);
            }
        } else if (pdu instanceof PlainText text) {
            row.put("text", text.body()).put("format", "dmr-standard");
            if (text.order() == PlainText.Order.BIG_ENDIAN) {
                row.put("big_endian", true);
            }
        } else if (pdu instanceof Availability availability) {
            row.put("capability", Wording.key(availability.capability()));
        }
        if (service != Service.NORMAL) {
            row.put("service", Choices.name(service));
        }
    }

    public static String content(@Nullable Pdu pdu) {
        if (pdu instanceof Availability availability) {
            return "service availability: " + Wording.key(availability.capability());
        }
        if (pdu instanceof Text text) {
            return Wording.text(text.subject(), text.body());
        }
        if (pdu instanceof PlainText text) {
            return SafeText.line(text.body());
        }
        return "";
    }

    /** A resumed text that is interrupted again before its turn must not forget its number. */
    private @Nullable Integer seq() {
        if (outcome.seq() == null
                && request.numbering() != Request.Numbering.NEXT
                && request.pdu() instanceof Text text) {
            return (Integer) text.seq();
        }
        return outcome.seq();
    }

    @Override
    public String plain(Palette palette) {
        var line = new StringJoiner("  ").add(Wording.party(target, name));
        line.add(palette.paint(Wording.key(outcome.status()), outcome.status().succeeded()));
        if (outcome.attempts() > 0 && outcome.status() != Outcome.Status.SENT) {
            line.add(Wording.duration(outcome.elapsed())
                    + (outcome.attempts() > 1 ? ", " + outcome.attempts() + " tries" : ""));
        }
        line.add(content(request.pdu()));
        if (outcome.error() == null || outcome.localFault()) {
            return line.toString();
        }
        return line.add("(" + SafeText.line(outcome.error()) + ")").toString();
    }

    @Override
    public byte @Nullable [] payload() {
        if (request.pdu() == null) {
            return null;
        }
        Integer seq = outcome.seq();
        return (seq == null ? request : request.numbered(seq, request.numbering()))
                .packet()
                .payload();
    }
}

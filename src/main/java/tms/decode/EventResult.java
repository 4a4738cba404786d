package tms.decode;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.temporal.Temporal;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tms.air.Content;
import tms.decode.event.Event;
import tms.message.Contacts;
import tms.position.Position;
import tms.protocol.Ack;
import tms.protocol.Ars;
import tms.protocol.Availability;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.strings.SafeText;
import tms.strings.Wording;
import tms.terminal.JsonLine;
import tms.terminal.Palette;
import tms.terminal.PositionFormat;
import tms.terminal.Result;

/** An event of {@code listen} or {@code decode}. */
public record EventResult(Event event, Contacts contacts, int station) implements Result {

    @Override
    public void write(JsonLine row) {
        Event.Body body = event.body();
        Target to = event.path().to();
        row.put("type", type());
        row.putTime("time", event.origin().time());
        row.putParty("from", event.path().from(), contacts);
        row.putParty("to", to, contacts);
        if (to != null) {
            row.put("group", to.isGroup());
        }
        if (body instanceof Event.Payload message) {
            pdu(row, message.pdu());
        } else if (body instanceof Event.OtherText text) {
            row.put("format", text.format()).put("text", text.text());
        } else if (body instanceof Event.Located located) {
            row.put("format", Wording.key(located.position().format()));
            PositionFormat.write(row, located.position());
        } else if (body instanceof Event.AirResponse air) {
            Content.Response response = air.response();
            row.put("response", Wording.key(response.verdict()))
                    .put("negative", response.verdict() != Content.Verdict.ACK);
            if (response.verdict() == Content.Verdict.SELECTIVE) {
                row.put("missing", response.missing());
            }
        } else if (body instanceof Event.Icmp icmp) {
            row.put("icmp_type", icmp.error().type())
                    .put("icmp_code", icmp.error().code())
                    .put("error", icmp.error().meaning());
        } else if (body instanceof Event.Other other) {
            row.put("name", other.name());
        } else if (body instanceof Event.Foreign foreign) {
            foreign.values().forEach(row::put);
        } else if (body instanceof Event.Failure failure) {
            row.put("error", failure.cause())
                    .put("offset", failure.offset())
                    .put("partial_text", failure.partialText());
        }
        row.putNonZero("port", event.path().port());
        row.putAddress("station", station);
        if (event.bytes().length > 0) {
            row.put("hex", event.bytes());
        }
        row.putNonZero("corrected", event.corrected());
        row.put("warning", warning());
        row.putNonZero("line", event.origin().line());
    }

    /** Those of the layers around the message, and that of a position itself. */
    private @Nullable String warning() {
        if (!(event.body() instanceof Event.Located located)) {
            return event.warning();
        }
        Position position = located.position();
        return event.warning() == null
                ? position.warning()
                : position.warn(event.warning()).warning();
    }

    private static void pdu(JsonLine row, Pdu pdu) {
        if (pdu instanceof Text text) {
            row.put("format", "motorola").put("seq", text.seq()).put("ack_requested", text.ackRequested());
            row.putText("address", text.address())
                    .putText("subject", text.subject())
                    .put("text", text.body());
        } else if (pdu instanceof PlainText text) {
            row.put("format", "dmr-standard").put("text", text.body());
        } else if (pdu instanceof Ack ack) {
            row.put("seq", ack.seq()).put("negative", ack.negative());
        } else if (pdu instanceof Availability availability) {
            row.put("ack_requested", true).put("capability", Wording.key(availability.capability()));
        } else if (pdu instanceof Ars ars) {
            row.putText("device", ars.device()).put("negative", ars.kind() == Ars.Kind.REFUSED ? true : null);
        }
    }

    private String type() {
        Event.Body body = event.body();
        Pdu pdu = null;
        if (body instanceof Event.Payload message) {
            pdu = message.pdu();
        }
        if (pdu instanceof Text || pdu instanceof PlainText || body instanceof Event.OtherText) {
            return "text";
        } else if (pdu instanceof Ars ars) {
            return switch (ars.kind()) {
                case REGISTERED, USER_REGISTERED, REFUSED, PRESENT -> "ars_ack";
                case REGISTER, DEREGISTER, QUERY -> "ars_" + Wording.key(ars.kind());
            };
        } else if (pdu != null) {
            return pdu instanceof Ack ? "ack" : "availability";
        } else if (body instanceof Event.Foreign foreign) {
            return foreign.type();
        } else if (body instanceof Event.Failure) {
            return "error";
        }
        if (body instanceof Event.Located) {
            return "position";
        }
        if (body instanceof Event.AirResponse) {
            return "air_response";
        }
        if (body instanceof Event.Icmp) {
            return "icmp";
        }
        return "other";
    }

    @Override
    public String plain(Palette palette) {
        var line = new StringJoiner("  ");
        Temporal time = event.origin().time();
        if (time != null) {
            line.add(time instanceof LocalDateTime local ? Wording.time(local) : Wording.time(Instant.from(time)));
        }
        Target from = event.path().from();
        Target to = event.path().to();
        if (from != null || to != null) {
            line.add((from == null ? "?" : Wording.party(from, contacts.name(from)))
                    + (to == null ? "" : " > " + Wording.party(to, contacts.name(to))));
        }
        String type = type();
        line.add(type.equals("error") ? palette.paint(type, false) : type);
        String detail = detail();
        if (!detail.isEmpty()) {
            line.add(detail);
        }
        if (event.corrected() > 0) {
            line.add("(" + Wording.count(event.corrected(), "bit") + " corrected)");
        }
        if (warning() != null) {
            line.add("(warning: " + warning() + ")");
        }
        return line.toString();
    }

    private String detail() {
        Event.Body body = event.body();
        if (body instanceof Event.Payload message) {
            return detail(message.pdu());
        } else if (body instanceof Event.OtherText text) {
            return SafeText.line(text.text());
        } else if (body instanceof Event.Located located) {
            Instant fixTime = located.position().details().time();
            return PositionFormat.plain(located.position())
                    + (fixTime == null ? "" : "  fix of " + Wording.time(fixTime));
        } else if (body instanceof Event.AirResponse air) {
            String verdict = Wording.key(air.response().verdict());
            List<Integer> missing = air.response().missing();
            return missing.isEmpty() ? verdict : verdict + ", missing blocks " + missing;
        } else if (body instanceof Event.Icmp icmp) {
            return icmp.error().meaning();
        } else if (body instanceof Event.Other other) {
            return other.name() + ": " + HexFormat.of().formatHex(event.bytes());
        } else if (body instanceof Event.Foreign foreign) {
            return SafeText.line(
                    foreign.values().entrySet().stream().map(Object::toString).collect(Collectors.joining(" ")));
        }
        var failure = (Event.Failure) body;
        String read = "";
        if (failure.partialText() != null) {
            read = "; incomplete text: " + SafeText.line(failure.partialText()) + " [...]";
        } else if (failure.offset() == null && event.bytes().length != 0) {
            read = "; read " + HexFormat.of().formatHex(event.bytes());
        }
        return (event.origin().line() == 0 ? "" : "line " + event.origin().line() + ", ")
                + SafeText.line(failure.cause())
                + read;
    }

    private static String detail(Pdu pdu) {
        if (pdu instanceof Text text) {
            return "seq " + text.seq() + (text.address().isEmpty() ? "" : " @" + SafeText.line(text.address())) + "  "
                    + Wording.text(text.subject(), text.body());
        } else if (pdu instanceof PlainText text) {
            return SafeText.line(text.body());
        } else if (pdu instanceof Ack ack) {
            return (ack.seq() == null ? "of service availability" : "seq " + ack.seq())
                    + (ack.negative() ? "  negative" : "");
        } else if (pdu instanceof Availability availability) {
            return Wording.key(availability.capability());
        }
        if (pdu instanceof Ars ars) {
            if (ars.kind() == Ars.Kind.REFUSED) {
                return "refused";
            }
            return SafeText.line(ars.device());
        }
        return "";
    }

    @Override
    public byte @Nullable [] payload() {
        if (event.body() instanceof Event.Failure || event.bytes().length == 0) {
            return null;
        }
        return event.bytes();
    }
}

package tms.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import tms.decode.dissector.DecodeSettings;
import tms.decode.dissector.Layer;
import tms.decode.event.Event;
import tms.protocol.Fields;
import tms.protocol.Network;
import tms.protocol.PlainText;
import tms.protocol.Service;
import tms.protocol.Text;
import tms.protocol.UdpPacket;

/** Decodes for tests, with each event as a short string. */
final class Decoding {
    static final Text TEXT = new Text(3, true, "", "", "Gate 12 34 ab cd " + "A".repeat(30) + " 四号门");
    static final byte[] PDU = TEXT.encode();
    static final byte[] IP = new UdpPacket(0x0C0004D2, 4007, 0x0C00004D, 4007, PDU).encode(1, Service.NORMAL);
    static final String ETHERNET = "0a003e0000010a003e000002";

    private Decoding() {}

    static void decode(InputStream in, Layer layer, Fields fields, Consumer<Event> sink) {
        try {
            Decoder.decode(in, new DecodeSettings(Network.DEFAULT, layer, fields), sink);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static List<Event> events(byte[] input) {
        List<Event> events = new ArrayList<>();
        decode(new ByteArrayInputStream(input), null, Fields.NONE, events::add);
        return events;
    }

    static List<String> said(byte[] input) {
        return events(input).stream().map(Decoding::said).toList();
    }

    static List<String> said(String input) {
        return said(input.getBytes(UTF_8));
    }

    static boolean isText(Event event) {
        return event.body() instanceof Event.OtherText
                || (event.body() instanceof Event.Payload payload
                        && (payload.pdu() instanceof Text || payload.pdu() instanceof PlainText));
    }

    static String said(Event event) {
        if (event.body() instanceof Event.OtherText text) {
            return text.text();
        }
        if (event.body() instanceof Event.Payload message) {
            return message.pdu() instanceof Text text
                    ? text.body()
                    : message.pdu() instanceof PlainText text
                            ? text.body()
                            : message.pdu().getClass().getSimpleName();
        }
        return event.body() instanceof Event.Failure failure
                ? "line " + event.origin().line() + ": " + failure.cause()
                : event.body().toString();
    }
}

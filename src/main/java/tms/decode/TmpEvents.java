package tms.decode;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tms.decode.event.Event;
import tms.decode.event.ForeignProtocol;
import tms.page.Page;
import tms.page.PageFields;
import tms.page.TmpCrc;
import tms.page.TmpPacket;
import tms.protocol.Fields;
import tms.strings.BadInputException;
import tms.strings.Wording;

/** Lets {@code decode} recognise the pager encoder's packets. */
public final class TmpEvents implements ForeignProtocol {
    @Override
    public int length(byte[] bytes, int at, int end) {
        return TmpPacket.length(bytes, at, end);
    }

    @Override
    public Event.Body decode(byte[] bytes, Fields fields) {
        try {
            TmpPacket packet = TmpPacket.parse(bytes);
            List<TmpCrc> fitting = packet.fitting();
            String crc = fitting.isEmpty() ? "unknown" : fitting.get(0).toString();
            fields.add("TMP header", Arrays.copyOf(bytes, 5), packet.header());
            fields.add("TMP body", Arrays.copyOfRange(bytes, 5, bytes.length - 5), Wording.key(packet.kind()));
            fields.add("TMP CRC", Arrays.copyOfRange(bytes, bytes.length - 5, bytes.length), crc);
            Map<String, Object> values = new LinkedHashMap<>();
            values.put("header", packet.header());
            values.put("crc", crc);
            if (packet.kind() != TmpPacket.Kind.PAGE) {
                boolean asks = packet.kind() == TmpPacket.Kind.ENQ || packet.kind() == TmpPacket.Kind.SYNC;
                values.put("control", Wording.key(packet.kind()));
                return new Event.Foreign(asks ? "page_enquiry" : "page_reply", values);
            }
            PageFields given = packet.fields();
            Page page = given.essentials();
            values.put("to", page.capcode());
            values.put("baud", page.baud());
            values.put("page_type", Wording.key(page.type()));
            values.put("function", given.function());
            values.put("channel", given.channel());
            values.put("network", Wording.key(page.network()));
            values.put("text", given.text());
            String doubt = given.doubt();
            if (doubt != null) {
                values.put("warning", doubt);
            }
            return new Event.Foreign("page", values);
        } catch (BadInputException e) {
            return new Event.Failure("TMP: " + e.getMessage(), null);
        }
    }
}

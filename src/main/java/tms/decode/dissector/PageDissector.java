package tms.decode.dissector;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tms.decode.event.Event;
import tms.page.Page;
import tms.page.PageFields;
import tms.page.TmpCrc;
import tms.page.TmpPacket;
import tms.strings.BadInputException;
import tms.strings.Wording;

/** A packet to or from the pager encoder, which has nothing to do with DMR. */
final class PageDissector implements Dissector {
    private static final int HEADER = 5;
    private static final int TRAILER = 5;

    @Override
    public int probe(byte[] bytes, int at, int end) {
        return TmpPacket.length(bytes, at, end);
    }

    /** Its CRC is one of many variants, so a reply that fits none proves nothing. */
    @Override
    public void dissect(Frame frame, Dissection out) {
        byte[] bytes = frame.bytes();
        try {
            TmpPacket packet = TmpPacket.parse(bytes);
            List<TmpCrc> fitting = packet.fitting();
            String crc = fitting.isEmpty() ? "unknown" : fitting.get(0).toString();
            out.fields().add("TMP header", Arrays.copyOf(bytes, HEADER), packet.header());
            out.fields()
                    .add(
                            "TMP body",
                            Arrays.copyOfRange(bytes, HEADER, bytes.length - TRAILER),
                            Wording.key(packet.kind()));
            out.fields().add("TMP CRC", Arrays.copyOfRange(bytes, bytes.length - TRAILER, bytes.length), crc);
            out.report(
                    frame.labelledIf(!fitting.isEmpty() || packet.kind() == TmpPacket.Kind.PAGE),
                    describe(packet, crc));
        } catch (BadInputException e) {
            out.report(frame, new Event.Failure("TMP: " + e.getMessage(), null));
        }
    }

    private static Event.Body describe(TmpPacket packet, String crc) {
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
    }
}

package tms.decode.log;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.air.Call;
import tms.air.DataHeader;
import tms.decode.dissector.Dissection;
import tms.decode.event.Event;
import tms.decode.event.InputStatistics;
import tms.decode.line.Hex;
import tms.decode.line.LogLine;
import tms.protocol.Target;

/**
 * The log of OP25. A packet is a line for its header, perhaps one for a second header, and one with all its data. OP25
 * has checked the data, and leaves out serial numbers, padding and CRCs.
 */
final class Op25Log implements LogFormat {
    private static final Pattern LINE = Pattern.compile(".{0,80}?Slot\\((\\d)\\), CC\\(\\w++\\), (.*+)");
    private static final Pattern PACKET_DATA =
            Pattern.compile("PDP (HDR1|HDR2|RATE \\S++ DATA) (.*?) : ([\\p{XDigit} ]++)");
    private static final Pattern PARTIES = Pattern.compile("DEST\\((\\d{1,8})\\), SOURCE\\((\\d{1,8})\\)");
    private static final int HEADER_SIZE = 10;

    private record Headers(DataHeader first, byte @Nullable [] second, Event.Origin origin) {}

    private final Dissection out;
    private final Map<Integer, Headers> headersBySlot = new HashMap<>();

    Op25Log(Dissection out) {
        this.out = out;
    }

    @Override
    public boolean claims(LogLine line) {
        return line.text().contains("), CC(") && LINE.matcher(line.text()).matches();
    }

    @Override
    public boolean read(LogLine line) {
        Matcher entry = LINE.matcher(line.text());
        if (!entry.matches()) {
            return false;
        }
        int slot = Integer.parseInt(entry.group(1));
        Matcher packet = PACKET_DATA.matcher(entry.group(2));
        byte[] bytes = null;
        if (packet.matches()) {
            bytes = Hex.parse(packet.group(3));
        }
        if (bytes == null) {
            out.passOver(InputStatistics.IDLE);
        } else if (packet.group(1).startsWith("RATE")) {
            data(slot, packet.group(2), bytes, line.origin());
        } else if (bytes.length >= HEADER_SIZE) {
            Headers earlier = headersBySlot.get(slot);
            if (packet.group(1).equals("HDR1")) {
                headersBySlot.put(slot, new Headers(DataHeader.sealed(bytes), null, line.origin()));
            } else if (earlier != null) {
                headersBySlot.put(slot, new Headers(earlier.first, bytes, earlier.origin));
            }
        }
        return true;
    }

    private void data(int slot, String description, byte[] data, Event.Origin origin) {
        Headers headers = headersBySlot.remove(slot);
        if (headers == null) {
            headers = new Headers(missingHeader(description, data), null, origin);
        }
        out.air().loggedPacket(headers.first, headers.second, data, slot + 1L, headers.origin);
    }

    /** A paste may start after the header. The data's own line names the parties. */
    private static DataHeader missingHeader(String description, byte[] data) {
        Matcher parties = PARTIES.matcher(description);
        Call call =
                parties.find() ? new Call(id(parties.group(2)), id(parties.group(1)), false) : new Call(0, 0, false);
        return DataHeader.unconfirmed(call, DescribedPacket.sapOf(data), 0, 0);
    }

    private static int id(String digits) {
        return Integer.parseInt(digits) & Target.MAX_ID;
    }

    @Override
    public void flush() {}
}

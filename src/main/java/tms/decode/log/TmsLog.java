package tms.decode.log;

import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tms.decode.dissector.Dissection;
import tms.decode.dissector.Piece;
import tms.decode.dissector.Surroundings;
import tms.decode.event.Event;
import tms.decode.line.LogLine;
import tms.protocol.Ipv4;
import tms.protocol.Target;

/**
 * The log of {@code tms -v}. It shows each datagram and, through a hotspot, each burst, among lines that hold no data.
 */
final class TmsLog implements LogFormat {
    private static final Pattern ENTRY = Pattern.compile(".{0,80}?\\bDEBUG tms\\.[\\w.]++ - (.*+)", Pattern.DOTALL);
    private static final Pattern DATAGRAM =
            Pattern.compile("datagram (out to|in from) ([\\d.]{7,15}) port (\\d{1,5}): ((?:\\p{XDigit}{2})++)");
    private static final Pattern BURST = Pattern.compile("burst (?:out to|in from) \\S+: ((?:\\p{XDigit}{2})++)");

    private final Dissection out;

    TmsLog(Dissection out) {
        this.out = out;
    }

    @Override
    public boolean claims(LogLine line) {
        return line.text().contains("DEBUG tms.") && ENTRY.matcher(line.text()).matches();
    }

    @Override
    public boolean read(LogLine line) {
        Matcher entry = ENTRY.matcher(line.text());
        if (!entry.matches()) {
            return false;
        }
        Matcher datagram = DATAGRAM.matcher(entry.group(1));
        Matcher burst = BURST.matcher(entry.group(1));
        if (datagram.matches()) {
            readDatagram(datagram, line.origin());
        } else if (burst.matches()) {
            out.read(new Piece(HexFormat.of().parseHex(burst.group(1)), Surroundings.ENCLOSED, line.origin()));
        }
        return true;
    }

    private void readDatagram(Matcher datagram, Event.Origin origin) {
        Target peer;
        try {
            peer = out.network().target(Ipv4.parse(datagram.group(2)));
        } catch (IllegalArgumentException e) {
            out.fail(origin, String.valueOf(e.getMessage()));
            return;
        }
        int port = Integer.parseInt(datagram.group(3));
        boolean outgoing = datagram.group(1).equals("out to");
        var parties = outgoing ? new Event.Parties(null, peer, port) : new Event.Parties(peer, null, port);
        out.datagram(HexFormat.of().parseHex(datagram.group(4)), parties, origin);
    }

    @Override
    public void flush() {}
}

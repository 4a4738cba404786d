package tms.decode.log;

import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.Temporal;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.air.Block;
import tms.air.DataHeader;
import tms.decode.dissector.Dissection;
import tms.decode.event.Event;
import tms.decode.event.InputStatistics;
import tms.decode.line.LogLine;

/** The decoded messages of sdrtrunk. A line is one burst, with no slot. A header is words only. */
final class SdrtrunkLog implements LogFormat {
    private static final Pattern LINE = Pattern.compile("(\\d{8} \\d{6}),(?:PASSED|FAILED),.*?CC:\\d++ (.*+)");
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuuMMdd HHmmss");

    /** A block is printed twice, whatever its header said. Only this copy has the first two bytes. */
    private static final Pattern BLOCK = Pattern.compile("RATE \\S++ DATA.*?UNCONFIRMED:((?:\\p{XDigit}{2})++)");

    private static final Pattern FIELD =
            Pattern.compile("(FM|TO|FOLLOW|OCTETS|SEND SEQUENCE NUMBER|FRAGMENT SEQUENCE NUMBER): ?(\\d{1,8})");
    private static final long CHANNEL = 1;

    private final Dissection out;
    private @Nullable DescribedPacket packet;

    SdrtrunkLog(Dissection out) {
        this.out = out;
    }

    @Override
    public boolean claims(LogLine line) {
        return line.text().startsWith("ED,", 20) && LINE.matcher(line.text()).matches();
    }

    @Override
    public boolean read(LogLine line) {
        Matcher entry = LINE.matcher(line.text());
        if (!entry.matches()) {
            return false;
        }
        String description = entry.group(2);
        Matcher block = BLOCK.matcher(description);
        if (description.contains("CONFIRMED DATA HEADER")) {
            finish();
            packet = describe(description, new Event.Origin(line.number(), time(entry.group(1))));
        } else if (!block.find()) {
            out.passOver(description.contains("VOICE") ? InputStatistics.VOICE : InputStatistics.IDLE);
        } else if (packet == null) {
            out.air().logged(HexFormat.of().parseHex(block.group(1)), Block.Kind.DATA, CHANNEL + 1, line.origin());
        } else if (packet.add(HexFormat.of().parseHex(block.group(1)))) {
            finish();
        }
        return true;
    }

    private DescribedPacket describe(String header, Event.Origin origin) {
        Map<String, Integer> fields = new HashMap<>();
        FIELD.matcher(header).results().forEach(field -> fields.put(field.group(1), Integer.parseInt(field.group(2))));
        var described = new DescribedPacket(out, CHANNEL, origin, !header.contains("UNCONFIRMED DATA HEADER"));
        described.setParties(fields.getOrDefault("FM", 0), fields.getOrDefault("TO", 0));
        described.setBlockCount(fields.getOrDefault("FOLLOW", 0));
        described.setNumbers(
                fields.getOrDefault("SEND SEQUENCE NUMBER", 0), fields.getOrDefault("FRAGMENT SEQUENCE NUMBER", 8));
        Integer pad = fields.get("OCTETS");
        if (pad != null) {
            described.setPad(pad);
        }
        if (header.contains("UDP/IP HEADER COMPRESSION")) {
            described.setSap(DataHeader.SAP_COMPRESSED);
        } else if (header.contains("IP PACKET DATA")) {
            described.setSap(DataHeader.SAP_IP);
        }
        return described;
    }

    private static @Nullable Temporal time(String stamp) {
        try {
            return LocalDateTime.parse(stamp, TIME);
        } catch (DateTimeParseException e) {
            return null;
        }
    }

    @Override
    public void flush() {}

    @Override
    public void finish() {
        if (packet != null) {
            packet.end();
            packet = null;
        }
    }
}

package tms.option;

import static java.util.Objects.requireNonNullElse;

import tms.message.Composer;
import tms.protocol.Pdu;
import tms.protocol.UdpPacket;
import tms.strings.Notices;

/** The options that say how much fits one text. */
public final class LimitOptions {
    private static final int OLDEST_RADIOS = 138;
    private static final int DATAGRAM = Pdu.MAX_SIZE + UdpPacket.HEADERS;
    private static final int CAPACITY_PLUS_DATAGRAM = 500;

    private final Option<Integer> maxLength;
    private final Option<Boolean> noSplit;
    private final Option<Integer> maxPdu;

    public LimitOptions(Options options) {
        options.section("Message");
        maxLength = options.value(
                "--max-length",
                "N",
                Values.number(1, 10_000),
                OLDEST_RADIOS,
                "The characters that a radio shows (138).");
        noSplit = options.flag("--no-split", "Refuse a longer text; do not send it in parts.");
        maxPdu = options.value(
                "--max-pdu",
                "BYTES",
                Values.number(64, DATAGRAM),
                null,
                "The largest datagram (500 on Capacity Plus).");
    }

    public static Option<Boolean> capacityPlus(Options options) {
        return options.flag("--capacity-plus", "Trunked: talkgroups 1-254, and any station will do.");
    }

    public Composer composer(boolean capacityPlus, Notices notices) {
        return new Composer(limits(capacityPlus), notices::warn);
    }

    public Composer.Limits limits(boolean capacityPlus) {
        int size = requireNonNullElse(maxPdu.given(), capacityPlus ? CAPACITY_PLUS_DATAGRAM : DATAGRAM);
        return new Composer.Limits(maxLength.get(), !noSplit.get(), size, capacityPlus);
    }
}

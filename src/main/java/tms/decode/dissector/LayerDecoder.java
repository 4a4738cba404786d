package tms.decode.dissector;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.air.Block;
import tms.air.Burst;
import tms.air.Content;
import tms.air.Dmrd;
import tms.air.LoggedPackets;
import tms.air.Reassembler;
import tms.air.Transmission;
import tms.decode.event.DuplicateEventFilter;
import tms.decode.event.Event;
import tms.decode.event.ForeignProtocol;
import tms.decode.event.InputStatistics;
import tms.position.Lrrp;
import tms.protocol.Fields;
import tms.protocol.MalformedException;
import tms.protocol.Network;
import tms.protocol.Port;
import tms.protocol.UdpPacket;

/** Finds the layer of each frame, and passes the frame down to an event. Containers hand all that they find to this. */
public final class LayerDecoder {
    /** The channels of a log's copies follow those of its slots. */
    private static final long REPRINTS = 4;

    /** The form of a datagram that a log shows beside the bursts which carried it. */
    private static final long LOGGED_DATAGRAM = 1L << 16;

    /** Where the burst starts in a DMRD packet. */
    private static final int DMRD_BURST = 20;

    private final Network network;
    private final @Nullable Layer forced;
    private final ForeignProtocol foreign;
    private final Fields fields;
    private final InputStatistics statistics = new InputStatistics();
    private final Wrappers wrappers = new Wrappers();
    private final DuplicateEventFilter duplicates = new DuplicateEventFilter();
    private final EvidenceFilter evidence;
    private final LayerDetector detector;
    private final PacketDecoder packets;
    private final Reassembler<EventSource> air;
    private final AirFrameDecoder airFrames;

    /** Whether blocks have come since the last message. Bytes of a block's size are then one, even with no header. */
    private boolean amongBlocks;

    /** Whether the input has shown itself to be a log, in which unknown hex is no error. */
    private boolean log;

    /** Whether the input has had anything but hex in it. A plain list of frames shows none of them twice. */
    private boolean sawWords;

    public LayerDecoder(DecodeSettings settings, Consumer<Event> sink) {
        evidence = new EvidenceFilter(sink, statistics);
        network = settings.network();
        forced = settings.layer() == Layer.PCAP ? null : settings.layer();
        foreign = settings.foreign();
        fields = settings.fields();
        detector = new LayerDetector(foreign, wrappers);
        packets = new PacketDecoder(settings, statistics, this::emit, this::unwrap);
        air = new Reassembler<>(this::transmission, fields);
        airFrames = new AirFrameDecoder(air, statistics, fields);
        if (forced != null) {
            evidence.sawRadioData();
        }
    }

    private void emit(Event found, EventSource source) {
        Event event = withPartialText(found);
        boolean failure = event.body() instanceof Event.Failure;
        // With no header to count them, a block of padding and CRC-32 may follow a message that is whole.
        amongBlocks &= failure || source.lacksHeader();
        long form = source.form();
        boolean inPlainList = event.origin().line() > 0 && !sawWords && Math.abs(form) < LOGGED_DATAGRAM;
        if (form != EventSource.UNIQUE && !inPlainList && duplicates.isDuplicate(event, form)) {
            return;
        }
        // An error's parties come from a header whose own check has passed.
        if (source.doubtful() || (failure && event.path().from() == null)) {
            evidence.doubtful(event);
        } else {
            evidence.proven(event);
        }
    }

    private static Event withPartialText(Event event) {
        if (event.body() instanceof Event.Failure failure && failure.partialText() == null) {
            return event.with(failure.withPartialText(PartialText.of(event.bytes(), event.path())));
        }
        return event;
    }

    private void emit(Event event, long form) {
        emit(event, new EventSource(event.origin(), form));
    }

    /** A log may begin in the middle of a message, or hold blocks that are none of ours. */
    private void transmission(Transmission<EventSource> transmission) {
        EventSource source = transmission.origin();
        boolean isInLog = log || (sawWords && source.form() == AirFrameDecoder.UNNAMED);
        boolean isUnknownData = transmission.content() instanceof Content.Damaged damaged
                && source.lacksHeader()
                && damaged.data()[0] != 0x45;
        if (isInLog && isUnknownData) {
            statistics.count("run of blocks without a header");
        } else {
            packets.air(transmission);
        }
    }

    public LayerDetector detector() {
        return detector;
    }

    public InputStatistics statistics() {
        return statistics;
    }

    public boolean isForced() {
        return forced != null;
    }

    public void sawWords() {
        sawWords = true;
        evidence.sawOtherContent();
    }

    /** A line, or a stretch of raw bytes, held no frame. */
    public void sawOtherLine() {
        evidence.sawPiece();
    }

    /** The input is a binary file of another kind, or a dump of one. */
    public void sawDump() {
        evidence.sawOtherContent();
    }

    /** The input is known to be radio data, as a capture file or a command's argument is. */
    public void sawRadioData() {
        evidence.sawRadioData();
    }

    public void sawLog() {
        sawWords = true;
        log = true;
        evidence.sawRadioData();
    }

    /** No more input has come for now. */
    public void pause() {
        evidence.pause();
    }

    public boolean isLog() {
        return log;
    }

    /** Whether bytes of this size are a block, whatever they look like. */
    public boolean expectsBlock(int size) {
        return Block.isDataSize(size)
                && (air.awaits(AirFrameDecoder.UNNAMED, size)
                        || forced == Layer.BLOCKS
                        || (amongBlocks && size % 6 == 0));
    }

    /** Whether a header on a channel is still short of blocks of this size. */
    public boolean awaitsBlock(long channel, int size) {
        return air.awaits(channel, size);
    }

    /** Says that the latest header of {@link Reassembler#UNPLACED} belongs to this channel. */
    public void placeHeader(long channel) {
        air.place(channel);
    }

    /**
     * Decodes a block whose kind a log names. The log's word counts for a header with a wrong CRC, and for data with a
     * right one by chance.
     */
    public void block(byte[] bytes, Block.@Nullable Kind kind, long channel, Event.Origin origin) {
        if (!Block.isDataSize(bytes.length)) {
            statistics.count("block of an unknown size");
            return;
        }
        Block block = Block.of(bytes);
        boolean overruled = kind != null
                && bytes.length == Block.SIZE
                && (kind == Block.Kind.DATA || block.kind() == Block.Kind.DATA);
        airFrames.block(overruled ? new Block(requireNonNull(kind), bytes, 0) : block, channel, origin);
    }

    /** Decodes a log's copy of a whole transmission, which lacks the header. */
    public void reprinted(byte[] data, long channel, Event.Origin origin) {
        for (int at = 0; at < data.length; at += Block.SIZE) {
            var block = new Block(Block.Kind.DATA, Arrays.copyOfRange(data, at, at + Block.SIZE), 0);
            air.accept(REPRINTS + channel, block, new EventSource(origin, REPRINTS + channel, block.kind()));
        }
        air.endStrays(REPRINTS + channel);
    }

    /** Decodes a frame, or several that stand end to end. */
    public void decode(Frame frame) {
        decode(frame, detector.at(frame.bytes(), 0, frame.bytes().length));
    }

    /** Decodes a frame whose first layer the caller has detected already. */
    public void decode(Frame frame, LayerDetector.@Nullable Shape first) {
        evidence.sawPiece();
        if (forced != null) {
            decodeAs(forced, null, frame);
            return;
        }
        if (frame.surroundings() == Frame.Surroundings.IN_DUMP && first != null && first.isWeakInDump()) {
            statistics.count(first.layer() == Layer.BLOCKS ? InputStatistics.UNKNOWN_HEX : InputStatistics.UNVERIFIED);
            return;
        }
        byte[] bytes = frame.bytes();
        for (int at = 0; at < bytes.length; ) {
            at += decodeAt(frame, at, at == 0 ? first : detector.at(bytes, at, bytes.length));
        }
    }

    private int decodeAt(Frame frame, int at, LayerDetector.@Nullable Shape shape) {
        byte[] bytes = frame.bytes();
        int left = bytes.length - at;
        boolean whole = shape != null && shape.sure() && shape.length() == left;
        // DMR Standard has no size to check, and its prefix may well open a block.
        int blockSize = 0;
        if (shape == null || !whole || shape.layer() == Layer.DMR_STANDARD) {
            blockSize = blockSize(frame, at, shape);
        }
        int length;
        if (blockSize > 0) {
            length = blockSize;
        } else if (shape == null) {
            length = left;
        } else {
            length = detector.extent(shape, bytes, at);
        }
        Frame part;
        if (length == bytes.length) {
            part = frame;
        } else {
            part = frame.with(Arrays.copyOfRange(bytes, at, at + length));
        }
        if (blockSize > 0 || (shape != null && shape.layer() == Layer.BLOCKS)) {
            decodeAs(Layer.BLOCKS, null, part);
            return length;
        }
        air.endStrays(AirFrameDecoder.UNNAMED);
        if (shape == null || shape.layer() == Layer.DMR_STANDARD || (!shape.sure() && !isAlone(frame))) {
            guess(part);
        } else if (shape.layer() == Layer.TMS) {
            EventSource source = EventSource.of(part, Layer.TMS);
            packets.payload(part.bytes(), Port.guess(part.bytes()), shape.sure() ? source : source.doubted());
        } else {
            decodeAs(shape.layer(), shape.wrapper(), part);
        }
        return length;
    }

    private boolean isAlone(Frame frame) {
        return isLine(frame) && !log;
    }

    private static boolean isLine(Frame frame) {
        return frame.surroundings() == Frame.Surroundings.ALONE || frame.surroundings() == Frame.Surroundings.IN_DUMP;
    }

    /** The size of the data block at a place, or 0 if something else is there. */
    private int blockSize(Frame frame, int at, LayerDetector.@Nullable Shape shape) {
        int left = frame.bytes().length - at;
        boolean opensPacket = shape != null && shape.layer() == Layer.IP && shape.skip() == 0 && !isLine(frame);
        if (at == 0
                && (expectsBlock(left)
                        || (opensPacket && Block.isDataSize(left))
                        || Block.opensConfirmedData(frame.bytes()))) {
            return left;
        }
        boolean unknown = shape == null
                && isAlone(frame)
                && left == Block.SIZE
                && Port.guess(frame.bytes()) == Port.TMS
                && !PositionEvents.resemblesLrrp(frame.bytes())
                && !wrappers.carriesNoData(frame.bytes());
        if (unknown || (at > 0 && left >= Block.SIZE && air.awaits(AirFrameDecoder.UNNAMED, Block.SIZE))) {
            return Block.SIZE;
        }
        return 0;
    }

    /** Reads bytes that have neither a checksum nor a length field. */
    private void guess(Frame frame) {
        byte[] bytes = frame.bytes();
        CompressedHeader compressed = CompressedHeader.of(bytes);
        boolean amongOthers = frame.surroundings() == Frame.Surroundings.AMONG_WORDS
                || frame.surroundings() == Frame.Surroundings.IN_DUMP;
        boolean standard = compressed == null && Port.guess(bytes) == Port.DMR_STANDARD;
        EventSource source = EventSource.of(frame, Layer.DMR_STANDARD);
        if (compressed != null && (compressed.proven() || !amongOthers)) {
            packets.air(new Transmission<>(
                    null, compressed.datagram(), 0, null, compressed.proven() ? source : source.doubted()));
        } else if (standard && isOnlyLabelled(frame)) {
            packets.payload(bytes, Port.DMR_STANDARD, source.doubted());
        } else if (standard && amongOthers) {
            statistics.count(InputStatistics.UNVERIFIED);
        } else if (standard && (isAlone(frame) || (bytes.length % 2 == 0 && bytes.length >= 6))) {
            packets.payload(
                    bytes, Port.DMR_STANDARD, LayerDetector.hasStandardPrefix(bytes) ? source : source.doubted());
        } else if (isAlone(frame) && PositionEvents.resemblesLrrp(bytes) && !mayBeVoice(bytes)) {
            decodeAs(Layer.LRRP, null, frame);
        } else if (bytes.length == Burst.SIZE && (bytes[0] != 0 || !isAlone(frame) || (bytes[2] & 0x1F) != 0)) {
            decodeAs(Layer.BURSTS, null, frame); // most voice bursts have no sync
        } else if (bytes.length > 0 && wrappers.carriesNoData(bytes)) {
            statistics.count(amongOthers ? InputStatistics.UNKNOWN_HEX : InputStatistics.NO_DATA);
        } else if (isAlone(frame)) {
            packets.payload(bytes, Port.TMS, EventSource.of(frame, Layer.TMS).doubted());
        } else {
            statistics.count(InputStatistics.UNKNOWN_HEX);
        }
    }

    /** In a log, such a text may be a mere piece of one. On a paste's first line it is what the user asks about. */
    private static boolean isOnlyLabelled(Frame frame) {
        return frame.surroundings() == Frame.Surroundings.AMONG_WORDS
                && frame.origin().line() == 1
                && LayerDetector.hasStandardPrefix(frame.bytes());
    }

    /** Most voice bursts have no sync, and may start with any bytes. */
    private static boolean mayBeVoice(byte[] bytes) {
        return bytes.length == Burst.SIZE && Lrrp.decodeOrNull(bytes) == null;
    }

    private void decodeAs(@Nullable Layer layer, @Nullable Wrapper wrapper, Frame frame) {
        byte[] bytes = frame.bytes();
        try {
            switch (requireNonNullElse(layer, Layer.DMRD)) {
                case PDU -> packets.payload(bytes, Port.guess(bytes), EventSource.of(frame, Layer.TMS));
                case UDP -> packets.bareUdp(bytes, EventSource.of(frame, Layer.UDP));
                case PCAP -> decode(frame);
                case TMS -> packets.payload(bytes, Port.TMS, EventSource.of(frame, Layer.TMS));
                case DMR_STANDARD ->
                    packets.payload(bytes, Port.DMR_STANDARD, EventSource.of(frame, Layer.DMR_STANDARD));
                case ARS -> packets.payload(bytes, Port.ARS, EventSource.of(frame, Layer.ARS));
                case LRRP -> packets.lrrp(bytes, EventSource.of(frame, Layer.LRRP));
                case NMEA -> packets.nmea(bytes, EventSource.of(frame, Layer.NMEA));
                case HYTERA ->
                    wrappers.ofHytera(bytes)
                            .open(bytes, new PayloadSink(airFrames, packets, fields, frame.origin(), 0));
                case IP -> packets.ip(withoutLinkHeader(bytes), EventSource.of(frame, Layer.IP));
                case BLOCKS -> {
                    if (!Block.isDataSize(bytes.length)) {
                        throw new MalformedException(0, "a block has 12, 18 or 24 bytes, not " + bytes.length);
                    }
                    amongBlocks = true;
                    block(bytes, null, AirFrameDecoder.UNNAMED, frame.origin());
                }
                case BURSTS -> {
                    if (bytes.length == Burst.SIZE && Burst.hasSync(bytes, 0)) {
                        evidence.sawRadioData();
                    }
                    airFrames.burst(bytes, AirFrameDecoder.UNNAMED, frame.origin());
                }
                case DMRD -> {
                    if (bytes.length >= Dmrd.SHORT_SIZE
                            && Dmrd.startsAt(bytes, 0)
                            && Burst.hasSync(bytes, DMRD_BURST)) {
                        evidence.sawRadioData();
                    }
                    Wrapper opener = wrapper == null ? wrappers.ofHomebrew(bytes) : wrapper;
                    opener.open(bytes, new PayloadSink(airFrames, packets, fields, frame.origin(), 0));
                }
                case TMP ->
                    emit(
                            new Event(frame.origin(), Event.Parties.UNKNOWN, foreign.decode(bytes, fields), bytes),
                            EventSource.UNIQUE);
            }
        } catch (MalformedException e) {
            if (layer == Layer.IP && forced == null && !isAlone(frame)) {
                statistics.count(InputStatistics.UNKNOWN_HEX); // too little of it to be sure that it is IP
            } else {
                emit(Event.failure(frame.origin(), Event.Failure.of(e), bytes), EventSource.UNIQUE);
            }
        }
    }

    private byte[] withoutLinkHeader(byte[] bytes) {
        LayerDetector.Shape shape = detector.at(bytes, 0, bytes.length);
        if (shape == null || shape.skip() == 0) {
            return bytes;
        }
        fields.add("link header", Arrays.copyOf(bytes, shape.skip()), "IPv4 follows");
        return Arrays.copyOfRange(bytes, shape.skip(), bytes.length);
    }

    /** Returns whether a datagram holds a wrapper's packet. */
    private boolean unwrap(UdpPacket udp, Event.Origin origin) {
        byte[] payload = udp.payload();
        Wrapper wrapper = wrappers.at(payload, 0, payload.length);
        if (wrapper == null
                || (wrapper.length(payload, 0, payload.length) != payload.length && !Dmrd.startsAt(payload, 0))) {
            return false;
        }
        long flow = ((long) udp.source() << 32 ^ (udp.destination() * 31L + udp.port()) * 65_537 ^ udp.sourcePort())
                | 1L << 62;
        try {
            wrapper.open(payload, new PayloadSink(airFrames, packets, fields, origin, flow));
        } catch (MalformedException e) {
            emit(Event.failure(origin, Event.Failure.of(e), payload), flow);
        }
        return true;
    }

    /** A packet that a capture file says is IPv4. One that is not even that is unrelated traffic. */
    public void captured(byte[] packet, Event.Origin origin) {
        try {
            packets.ip(packet, new EventSource(origin, EventSource.UNIQUE));
        } catch (MalformedException e) {
            fields.add("packet", packet, e.getMessage());
            statistics.count(InputStatistics.UNRELATED);
        }
    }

    /**
     * Decodes a packet that a log shows without its checks. The header and any second one are their first ten bytes.
     */
    public void loggedPacket(byte[] header, byte @Nullable [] second, byte[] data, long channel, Event.Origin origin) {
        packets.air(LoggedPackets.read(header, second, data, fields, new EventSource(origin, channel)));
    }

    /** Decodes a UDP payload whose parties and port a log names. */
    public void datagram(byte[] payload, Event.Parties parties, Event.Origin origin) {
        packets.datagram(payload, parties, new EventSource(origin, LOGGED_DATAGRAM));
    }

    public Network network() {
        return network;
    }

    /** Reports a fault of the input as a whole, such as a limit that it passes. */
    public void fail(Event.Origin origin, String cause) {
        evidence.certain(Event.failure(origin, new Event.Failure(cause, null), new byte[0]));
    }

    /** Reports a line that is a fault only if it was meant as radio data. */
    public void suspect(Event.Origin origin, Event.Failure failure) {
        evidence.sawPiece();
        emit(Event.failure(origin, failure, new byte[0]), EventSource.UNIQUE);
    }

    public void finish() {
        air.finish();
        evidence.finish();
    }
}

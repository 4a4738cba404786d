package tms.decode.dissector;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import tms.air.Block;
import tms.air.Burst;
import tms.air.Call;
import tms.air.Content;
import tms.air.DataHeader;
import tms.air.LoggedPackets;
import tms.air.Reassembler;
import tms.air.Transmission;
import tms.decode.event.Event;
import tms.decode.event.InputStatistics;
import tms.protocol.Ipv4;
import tms.protocol.MalformedException;
import tms.protocol.Target;

/** Feeds blocks and bursts to the reassembler, each on its channel, and hands on the messages that they make. */
public final class AirChannels {
    /** The channel of blocks about which nothing is said. Logs name the slots 1 and 2. */
    private static final long UNNAMED = 0;

    /** The channels of a log's copies follow those of its slots. */
    private static final long REPRINTS = 4;

    /** Bare bursts have a channel for each sync and colour code. */
    private static final long BURST_CHANNELS = 0x100;

    private static final int MOST_CORRECTED_IN_PROOF = 4;

    private final Dissection out;
    private final Reassembler<Source> reassembler;

    /** Whether bare blocks have come since the last message. Bytes of a block's size are then one, even with no header. */
    private boolean amongBlocks;

    /** Where the first block of a transmission came from, and whether it was data, so that the header is lost. */
    private record Source(Event.Origin origin, long channel, boolean lacksHeader, Trust trust) {}

    AirChannels(Dissection out) {
        this.out = out;
        reassembler = new Reassembler<>(this::deliver, out.fields());
    }

    /** Whether a header on a channel is still short of blocks of this size. */
    public boolean awaits(long channel, int size) {
        return reassembler.awaits(channel, size);
    }

    /** Whether a bare header is. */
    boolean awaits(int size) {
        return awaits(UNNAMED, size);
    }

    /** Whether bare bytes of this size are a block, whatever they look like. */
    boolean expects(int size) {
        return Block.isDataSize(size)
                && (awaits(size) || out.forced() == Layer.BLOCKS || (amongBlocks && size % 6 == 0));
    }

    /** Says that the latest header of {@link Reassembler#UNPLACED} belongs to this channel. */
    public void placeHeader(long channel) {
        reassembler.place(channel);
    }

    /** Takes a block whose kind a log names. The log's word counts for a header with a wrong CRC, and for data with a right one by chance. */
    public void logged(byte[] bytes, Block.@Nullable Kind kind, long channel, Event.Origin origin) {
        if (!Block.isDataSize(bytes.length)) {
            out.passOver("block of an unknown size");
            return;
        }
        Block block = Block.of(bytes);
        boolean overruled = kind != null
                && bytes.length == Block.SIZE
                && (kind == Block.Kind.DATA || block.kind() == Block.Kind.DATA);
        block(overruled ? new Block(requireNonNull(kind), bytes, 0) : block, channel, origin, Trust.LABELLED);
    }

    /** Takes a log's copy of a whole transmission, which lacks the header. */
    public void reprinted(byte[] data, long channel, Event.Origin origin) {
        for (int at = 0; at < data.length; at += Block.SIZE) {
            logged(Arrays.copyOfRange(data, at, at + Block.SIZE), Block.Kind.DATA, REPRINTS + channel, origin);
        }
        reassembler.endStrays(REPRINTS + channel);
    }

    /** Takes a packet that a log shows without its checks. A second header is its first ten bytes. */
    public void loggedPacket(
            DataHeader header, byte @Nullable [] second, byte[] data, long channel, Event.Origin origin) {
        deliver(LoggedPackets.read(
                header, second, data, out.fields(), new Source(origin, channel, false, Trust.LABELLED)));
    }

    /** A CRC-16 alone is right by chance too often, unless the block has a line to itself. */
    void bareBlock(Frame frame) {
        amongBlocks = true;
        block(
                Block.of(frame.bytes()),
                UNNAMED,
                frame.origin(),
                frame.labelledIf(frame.surroundings() == Surroundings.LINE).trust());
    }

    /** Something else has come, which ends a run of bare blocks that had no header. */
    void endBareBlocks() {
        amongBlocks = false;
        reassembler.endStrays(UNNAMED);
    }

    void bareBurst(Frame frame) throws MalformedException {
        burst(frame.bytes(), UNNAMED, frame.origin());
    }

    void burst(byte[] bytes, long channel, Event.Origin origin) throws MalformedException {
        Burst burst = Burst.decode(bytes, out.fields());
        if (burst == null) {
            out.passOver(Burst.sync(bytes, 0) < 0 ? InputStatistics.VOICE : InputStatistics.IDLE);
            return;
        }
        // A picture may hold a sync by chance, but hardly a block that fits its code as well.
        Trust trust = Trust.UNPROVEN;
        if (burst.block().corrected() <= MOST_CORRECTED_IN_PROOF) {
            trust = Trust.LABELLED;
            out.evidence().sawRadioData();
        }
        long own = channel == UNNAMED ? BURST_CHANNELS * (1L + Burst.sync(bytes, 0) + 4L * burst.colorCode()) : channel;
        block(burst.block(), own, origin, trust);
    }

    void block(Block block, long channel, Event.Origin origin, Trust trust) {
        if (block.kind() == Block.Kind.CSBK) {
            out.passOver("control block");
        }
        reassembler.accept(channel, block, new Source(origin, channel, block.kind() == Block.Kind.DATA, trust));
    }

    void finish() {
        reassembler.finish();
    }

    private void deliver(Transmission<Source> transmission) {
        Content content = transmission.content();
        Source source = transmission.origin();
        if (content instanceof Content.Damaged damaged && isForeign(damaged, source)) {
            out.passOver("run of blocks without a header");
            return;
        }
        // With no header to count them, a block of padding and CRC-32 may follow a message that is whole.
        amongBlocks &= content instanceof Content.Damaged || source.lacksHeader;

        Event.Parties parties = Event.Parties.UNKNOWN;
        Call call = transmission.call();
        if (call != null) {
            parties = new Event.Parties(party(call.source(), false), party(call.destination(), call.group()), 0);
        }
        read(
                content,
                new Frame(
                        new byte[0],
                        Surroundings.ON_AIR,
                        source.origin,
                        parties,
                        trustOf(transmission),
                        source.channel,
                        transmission.corrected(),
                        transmission.warning()));
    }

    /** A log may begin in the middle of a message, or hold blocks that are none of ours. */
    private boolean isForeign(Content.Damaged damaged, Source source) {
        boolean isInLog = out.evidence().isLog() || (out.evidence().hasWords() && source.channel == UNNAMED);
        return isInLog && source.lacksHeader && damaged.data()[0] != IpDissector.USUAL_START;
    }

    /** Damage and data that is only named have no more behind them than their header has, unless an IP header's checksum. */
    private static Trust trustOf(Transmission<Source> transmission) {
        Trust ofHeader = transmission.call() == null ? Trust.UNPROVEN : transmission.origin().trust;
        if (transmission.content() instanceof Content.Damaged damaged) {
            boolean opensPacket =
                    transmission.call() != null && Ipv4.hasRightHeader(damaged.data(), 0, damaged.data().length);
            return opensPacket ? Trust.LABELLED : ofHeader;
        }
        if (transmission.content() instanceof Content.Opaque opaque
                && (transmission.warning() != null || opaque.data().length == 0)) {
            return ofHeader;
        }
        return Trust.CHECKSUMMED;
    }

    private void read(Content content, Frame call) {
        if (content instanceof Content.Ip ip) {
            out.dissect(Layer.IP, call.inner(ip.packet()));
        } else if (content instanceof Content.Udp udp) {
            UdpDissector.byPort(call.inner(udp.payload(), call.parties().withPort(udp.port())), udp.sourcePort(), out);
        } else if (content instanceof Content.ShortText text) {
            out.report(call.inner(text.text().getBytes(UTF_16LE)), new Event.OtherText("short-data", text.text()));
        } else if (content instanceof Content.UdtText text) {
            out.report(call.inner(text.text().getBytes(UTF_16LE)), new Event.OtherText("udt", text.text()));
        } else if (content instanceof Content.UdtLocation location) {
            out.report(call.inner(location.data()), NmeaDissector.udt(location.data()));
        } else if (content instanceof Content.Response response) {
            out.report(call, new Event.AirResponse(response));
        } else if (content instanceof Content.Opaque opaque) {
            Event.Body location = HyteraLocation.inShortData(opaque.data(), out.fields());
            out.report(call.inner(opaque.data()), requireNonNullElse(location, new Event.Other(opaque.name())));
        } else if (content instanceof Content.Damaged damaged) {
            out.report(call.inner(damaged.data()), new Event.Failure(damaged.cause(), null));
        }
    }

    /** An ID of 0 is nobody's. */
    static @Nullable Target party(int id, boolean group) {
        if (id == 0) {
            return null;
        }
        return group ? Target.group(id) : Target.radio(id);
    }
}

package tms.capture.layer;

import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.air.Block;
import tms.air.Burst;
import tms.air.Reassembler;
import tms.protocol.Fields;
import tms.protocol.MalformedException;
import tms.protocol.Port;
import tms.protocol.UdpPacket;

/** Finds the layer of each frame, and passes the frame down to an event. */
public final class Layers {

    private final @Nullable Layer forced;
    private final ForeignProtocol foreign;
    private final Fields fields;
    private final Consumer<Event> sink;
    private final Shapes shapes;
    private final Packets packets;
    private final Reassembler<Event.Origin> air;
    private final AirFrames airFrames;
    /** Whether blocks have come since the last message. Bytes of a block's size are then one, even with no header. */
    private boolean amidBlocks;

    public Layers(DecodeSettings settings, Consumer<Event> sink) {
        this.forced = settings.layer();
        this.foreign = settings.foreign();
        this.fields = settings.fields();
        this.sink = event -> {
            amidBlocks &= event.body() instanceof Event.Failure;
            sink.accept(event);
        };
        shapes = new Shapes(foreign);
        packets = new Packets(settings.network(), foreign, fields, this.sink, this::hotspot);
        air = new Reassembler<>(packets::air, fields);
        airFrames = new AirFrames(air, fields);
    }

    public Shapes shapes() {
        return shapes;
    }

    /** Whether bytes of this size are a block, whatever they look like: a header awaits one, or a log says so. */
    public boolean expectsBlock(int size, Frame.Label label) {
        return air.awaits(label.channel(), size)
                || (Block.isDataSize(size)
                        && (label.kind() != null || forced == Layer.BLOCKS || (amidBlocks && size % 6 == 0)));
    }

    /** Whether a bare header is still short of its 12-byte blocks. */
    public boolean awaitsBlock() {
        return air.awaits(Frame.Label.NONE.channel(), Block.SIZE);
    }

    public void placeHeader(long channel) {
        air.place(channel);
    }

    /** Decodes a frame, or several that stand end to end. */
    public void decode(Frame frame) {
        byte[] bytes = frame.bytes();
        if (forced != null) {
            decodeAs(forced, frame);
            return;
        }

        for (int at = 0; at < bytes.length; ) {
            at += decodeAt(frame, at);
        }
    }

    public boolean isForced() {
        return forced != null;
    }

    private int decodeAt(Frame frame, int at) {
        byte[] bytes = frame.bytes();
        int left = bytes.length - at;
        Shapes.Shape shape = shapes.at(bytes, at, bytes.length);
        boolean whole = shape != null && shape.sure() && shape.length() == left;
        Layer layer = shape == null ? null : shape.layer();
        int length = shape == null ? left : shape.length();
        // DMR Standard has no size to check, and its prefix may well open a block.
        int blockSize = whole && layer != Layer.DMR_STANDARD ? 0 : blockSize(frame, at, shape);
        if (blockSize > 0) {
            layer = Layer.BLOCKS;
            length = blockSize;
        } else if (shape != null && layer != Layer.BLOCKS && length < left && !isFrameAt(bytes, at + length)) {
            length = left; // padding, or a wrong size: the layer's reader tells which
        }
        length = Math.min(length, left);
        Frame part = length == bytes.length ? frame : frame.with(Arrays.copyOfRange(bytes, at, at + length));
        boolean doubtful = layer == Layer.TMS && !frame.bare() && shape != null && !shape.sure();
        if (layer == null || doubtful) {
            unknown(part);
        } else if (layer == Layer.TMS) {
            packets.payload(part.bytes(), Port.guess(part.bytes()), part.origin());
        } else {
            decodeAs(layer, part);
        }
        return length;
    }

    /** The size of the data block at a place, or 0 if something else is there. */
    private int blockSize(Frame frame, int at, Shapes.@Nullable Shape shape) {
        int left = frame.bytes().length - at;
        if (at == 0 && expectsBlock(left, frame.label())) {
            return left;
        }
        boolean unknown = shape == null && frame.bare() && left == Block.SIZE && Port.guess(frame.bytes()) == Port.TMS;
        boolean awaited =
                at > 0 && left >= Block.SIZE && air.awaits(frame.label().channel(), Block.SIZE);
        return unknown || awaited ? Block.SIZE : 0;
    }

    public boolean isFrameAt(byte[] bytes, int at) {
        Shapes.Shape shape = shapes.at(bytes, at, bytes.length);
        return shape != null && shape.sure();
    }

    private void unknown(Frame frame) {
        byte[] bytes = frame.bytes();
        if (Port.guess(bytes) == Port.DMR_STANDARD && (frame.bare() || bytes.length >= 8)) {
            packets.payload(bytes, Port.DMR_STANDARD, frame.origin());
        } else if (bytes.length == Burst.SIZE && (bytes[0] != 0 || !frame.bare() || (bytes[2] & 0x1F) != 0)) {
            decodeAs(Layer.BURSTS, frame); // most voice bursts have no sync
        } else if (frame.bare()) {
            packets.payload(bytes, Port.TMS, frame.origin());
        }
    }

    private void decodeAs(Layer layer, Frame frame) {
        byte[] bytes = frame.bytes();
        try {
            switch (layer) {
                case TMS -> packets.payload(bytes, Port.TMS, frame.origin());
                case DMR_STANDARD -> packets.payload(bytes, Port.DMR_STANDARD, frame.origin());
                case ARS -> packets.payload(bytes, Port.ARS, frame.origin());
                case IP -> packets.ip(withoutLinkHeader(bytes), frame.origin());
                case BLOCKS -> {
                    amidBlocks = true;
                    airFrames.block(frame);
                }
                case BURSTS -> airFrames.burst(frame);
                case DMRD -> airFrames.dmrd(bytes, 0, frame.origin());
                case TMP ->
                    sink.accept(new Event(frame.origin(), Event.Parties.UNKNOWN, foreign.decode(bytes, fields), bytes));
            }
        } catch (MalformedException e) {
            sink.accept(Event.failure(frame.origin(), Event.Failure.of(e), bytes));
        }
    }

    private byte[] withoutLinkHeader(byte[] bytes) {
        Shapes.Shape shape = shapes.at(bytes, 0, bytes.length);
        if (shape == null || shape.skip() == 0) {
            return bytes;
        }
        fields.add("link header", Arrays.copyOf(bytes, shape.skip()), "IPv4 follows");
        return Arrays.copyOfRange(bytes, shape.skip(), bytes.length);
    }

    private void hotspot(UdpPacket udp, Event.Origin origin) {
        try {
            airFrames.dmrd(udp.payload(), (long) udp.source() << 32 ^ udp.destination() * 31L ^ udp.port(), origin);
        } catch (MalformedException e) {
            sink.accept(Event.failure(origin, Event.Failure.of(e), udp.payload()));
        }
    }

    /** A packet that a capture file says is IPv4. One that is not even that is unrelated traffic. */
    public void captured(byte[] packet, Event.Origin origin) {
        try {
            packets.ip(packet, origin);
        } catch (MalformedException e) {
            fields.add("packet", packet, e.getMessage());
        }
    }

    public void fail(Event.Origin origin, String cause) {
        fail(origin, new Event.Failure(cause, null));
    }

    public void fail(Event.Origin origin, Event.Failure failure) {
        sink.accept(Event.failure(origin, failure, new byte[0]));
    }

    public void finish() {
        air.finish();
    }
}

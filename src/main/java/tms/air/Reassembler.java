package tms.air;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tms.protocol.Fields;
import tms.protocol.WireReader;

/**
 * Turns blocks into messages. The caller names a channel for each block, such as a slot, and transmissions on different
 * channels may be interleaved. Memory is bounded whatever comes.
 *
 * @param <T> the caller's way of saying where a block came from
 */
public final class Reassembler<T> {
    /** The channel of a header whose slot only a later block or {@link #place} will tell. */
    public static final long UNPLACED = -1;

    private static final int SLOTS = 2;

    private final Consumer<Transmission<T>> sink;
    private final Fields fields;
    private final MessageAssembler<T> messages;
    private final PendingByKey<Assembly<T>> open;
    private final Deque<Assembly<T>> unplaced = new ArrayDeque<>();
    private final PendingByKey<HeaderlessBlocks<T>> headerless = new PendingByKey<>(HeaderlessBlocks::end);

    public Reassembler(Consumer<Transmission<T>> sink, Fields fields) {
        this(sink, fields, null);
    }

    /**
     * For a receiver, which after each transmission of confirmed data, and its message if any, is told how to respond.
     */
    public Reassembler(Consumer<Transmission<T>> sink, Fields fields, @Nullable Consumer<Receipt> receipts) {
        this.sink = sink;
        this.fields = fields;
        messages = new MessageAssembler<>(sink, fields, receipts);
        open = new PendingByKey<>(messages::end);
    }

    /** Whether a data block of this size would continue a transmission. */
    public boolean awaits(long channel, int size) {
        Assembly<T> assembly = open.get(channel);
        Assembly<T> next = unplaced.peekFirst();
        return Block.isDataSize(size)
                && ((assembly != null && assembly.fits(size)) || (next != null && next.fits(size)));
    }

    /** Says that the latest unplaced header belongs to this channel. */
    public void place(long channel) {
        if (!unplaced.isEmpty()) {
            open.put(channel, unplaced.removeLast());
        }
    }

    public void accept(long channel, Block block, T origin) {
        Assembly<T> assembly = channel == UNPLACED ? unplaced.peekLast() : open.get(channel);
        if (block.kind() == Block.Kind.DATA) {
            data(channel, block, origin);
        } else if (block.kind() == Block.Kind.CSBK) {
            if (fields.wanted()) {
                new Csbk(block.bytes()).explain(fields);
            }
            endStrays(channel);
        } else if (assembly != null && assembly.takesAsSecondHeader(block)) {
            add(channel, assembly, block);
        } else {
            header(channel, block, origin);
        }
    }

    private void header(long channel, Block block, T origin) {
        var header = new DataHeader(block.bytes());
        open.giveUp(channel);
        endStrays(channel);
        if (!header.isKnown() || (!block.intact() && header.blocks() == 0)) {
            fields.add("data header", block.bytes(), block.intact() ? "unknown format" : "CRC wrong");
            String cause;
            if (block.intact()) {
                cause = "a data header has the unknown format " + header.format();
            } else {
                cause = MessageAssembler.BAD_HEADER;
            }
            sink.accept(new Transmission<>(null, new Content.Damaged(cause, block.bytes()), 0, null, origin));
            headerless.put(channel, new HeaderlessBlocks<>(block, origin, true, sink));
            return;
        }
        if (fields.wanted()) {
            header.explain(fields, block.intact());
        }
        Assembly<T> assembly = messages.begin(header, origin, block.corrected());
        assembly.headerCrcFailed |= !block.intact();
        if (assembly.ended()) {
            messages.end(assembly);
        } else if (channel != UNPLACED) {
            open.put(channel, assembly);
        } else {
            unplaced.addLast(assembly);
            if (unplaced.size() > SLOTS) {
                messages.end(unplaced.removeFirst());
            }
        }
    }

    private void data(long channel, Block block, T origin) {
        Assembly<T> assembly = open.get(channel);
        boolean opensPacket = WireReader.number(block.bytes(), 0, 3) == 0x450000;
        if (!unplaced.isEmpty() && (assembly == null || opensPacket)) {
            assembly = unplaced.removeFirst();
            open.put(channel, assembly);
        }
        if (assembly != null && assembly.fits(block.bytes().length)) {
            add(channel, assembly, block);
        } else {
            fields.add("data block", block.bytes(), "belongs to no header");
            HeaderlessBlocks<T> others = headerless.get(channel);
            if (others == null) {
                others = new HeaderlessBlocks<>(block, origin, false, sink);
                headerless.put(channel, others);
            }
            others.add(block, origin);
        }
    }

    private void add(long channel, Assembly<T> assembly, Block block) {
        assembly.add(block, fields);
        if (assembly.ended()) {
            open.remove(channel);
            unplaced.remove(assembly);
            messages.end(assembly);
            if (assembly.headerCrcFailed) { // its count of blocks may be wrong, and the rest are no second fault
                headerless.put(channel, new HeaderlessBlocks<>(block, assembly.origin, true, sink));
            }
        }
    }

    /** Says that no more blocks of the transmission on a channel will come. */
    public void end(long channel) {
        open.giveUp(channel);
    }

    /**
     * Reports the blocks on a channel that have had no header, without waiting for more that may make a packet of them.
     */
    public void endStrays(long channel) {
        headerless.giveUp(channel);
    }

    /** Reports whatever is unfinished, at the end of the input. */
    public void finish() {
        headerless.giveUpAll();
        open.giveUpAll();
        while (!unplaced.isEmpty()) {
            messages.end(unplaced.removeFirst());
        }
        messages.finish();
    }
}

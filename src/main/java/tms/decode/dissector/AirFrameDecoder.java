package tms.decode.dissector;

import tms.air.Block;
import tms.air.Burst;
import tms.air.Reassembler;
import tms.decode.event.Event;
import tms.decode.event.InputStatistics;
import tms.protocol.Fields;
import tms.protocol.MalformedException;

/** Feeds blocks and bursts to the reassembler, each on its channel. */
final class AirFrameDecoder {
    /** The channel of blocks about which nothing is said. Logs name the slots 1 and 2. */
    static final long UNNAMED = 0;

    /** Bare bursts have a channel for each sync and colour code. */
    private static final long BURST_CHANNELS = 0x100;

    final InputStatistics statistics;
    private final Reassembler<EventSource> air;
    private final Fields fields;

    AirFrameDecoder(Reassembler<EventSource> air, InputStatistics statistics, Fields fields) {
        this.air = air;
        this.statistics = statistics;
        this.fields = fields;
    }

    void block(Block block, long channel, Event.Origin origin) {
        if (block.kind() == Block.Kind.CSBK) {
            statistics.count("control block");
        }
        air.accept(channel, block, new EventSource(origin, channel, block.kind()));
    }

    void burst(byte[] bytes, long channel, Event.Origin origin) throws MalformedException {
        Burst burst = Burst.decode(bytes, fields);
        if (burst == null) {
            statistics.count(Burst.sync(bytes, 0) < 0 ? InputStatistics.VOICE : InputStatistics.IDLE);
        } else if (channel == UNNAMED) {
            block(burst.block(), BURST_CHANNELS * (1L + Burst.sync(bytes, 0) + 4L * burst.colorCode()), origin);
        } else {
            block(burst.block(), channel, origin);
        }
    }
}

package tms.decode.dissector;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tms.position.Lrrp;
import tms.protocol.Port;

/** Finds the dissector for some bytes: by their UDP port, by the layer that the user has named, or by probing. */
final class DissectorTable {
    private static final int TELEMETRY = 4008;

    /** Where two could read the same bytes, the one with the stronger signature stands first. */
    private final Row[] rows = {
        new Row(new CaptureDissector(), Layer.PCAP),
        new Row(new OpenBridge(), Layer.DMRD),
        new Row(new FreeDmrBridge(), Layer.DMRD),
        new Row(new DmrdWrapper(), Layer.DMRD),
        new Row(new MotorolaIpsc(), null),
        new Row(new HyteraIpsc(), Layer.HYTERA),
        new Row(new HyteraLocation(), Layer.HYTERA),
        new Row(new HyteraText(), Layer.HYTERA),
        new Row(new LrrpDissector(), Layer.LRRP),
        new Row(new CompressedDissector(), null),
        new Row(new BurstDissector(), Layer.BURSTS),
        new Row(new IpDissector(), Layer.IP),
        new Row(new UdpDissector(), Layer.UDP),
        new Row(new NmeaDissector(), Layer.NMEA),
        new Row(new PduDissector(null), Layer.PDU),
        new Row(new PduDissector(Port.TMS), Layer.TMS),
        new Row(new PduDissector(Port.ARS), Layer.ARS),
        new Row(new StandardTextDissector(), Layer.DMR_STANDARD),
        new Row(new BlockDissector(), Layer.BLOCKS),
        new Row(new PageDissector(), Layer.TMP),
    };

    /** The last row of each layer, which is its usual form. */
    private final Map<Layer, Row> byLayer = new EnumMap<>(Layer.class);

    /** An input mostly keeps to one format, so the row that last fitted exactly is tried first. */
    private Row latest = rows[0];

    /** A dissector, with the name that {@code --as} has for it, if any. */
    record Row(Dissector dissector, @Nullable Layer layer) {}

    /** A frame's row and length, which may be more than is there. */
    record Match(Row row, int length) {
        Dissector dissector() {
            return row.dissector;
        }

        boolean is(Layer layer) {
            return row.layer == layer;
        }

        /** Whether the frame's own size says that these many bytes are all of it. */
        boolean fills(int size) {
            return length == size && row.dissector.hasSize();
        }
    }

    DissectorTable() {
        for (Row row : rows) {
            if (row.layer != null) {
                byLayer.put(row.layer, row);
            }
        }
    }

    /** What radios send to a UDP port. */
    static @Nullable Layer layerOn(int port) {
        Port service = Port.of(port);
        if (service == null) {
            return port == Lrrp.PORT ? Layer.LRRP : null;
        }
        return switch (service) {
            case TMS -> Layer.TMS;
            case DMR_STANDARD -> Layer.DMR_STANDARD;
            case ARS -> Layer.ARS;
        };
    }

    static boolean isRadioPort(int port) {
        return layerOn(port) != null || port == TELEMETRY;
    }

    Row of(Layer layer) {
        return requireNonNull(byLayer.get(layer));
    }

    /** The row for bytes that the user has said are of a layer, which may have several forms. */
    Row of(Layer layer, byte[] bytes) {
        for (Row row : rows) {
            if (row.layer == layer && row.dissector.probe(bytes, 0, bytes.length) > 0) {
                return row;
            }
        }
        return of(layer);
    }

    /** The frame that starts at a place. One that reaches exactly to the end goes before any other. */
    @Nullable
    Match probe(byte[] bytes, int at, int end) {
        if (latest.dissector.probe(bytes, at, end) == end - at && at < end) {
            return new Match(latest, end - at);
        }
        Match first = null;
        for (Row row : rows) {
            int length = row.dissector.probe(bytes, at, end);
            if (length > 0 && length == end - at) {
                latest = isWeak(row) ? latest : row;
                return new Match(row, length);
            }
            if (length > 0 && first == null) {
                first = new Match(row, length);
            }
        }
        return first;
    }

    /** Whether some line of a long dump is likely to pass for such a frame: with a line break, or with a right CRC-16. */
    static boolean isWeak(Row row) {
        return row.layer == Layer.BLOCKS || !row.dissector.hasSize();
    }

    /** The first place in a range where a frame proves itself by the bytes up to the end; the range's end if there is none. */
    int findProven(byte[] bytes, int from, int to, int end) {
        for (int at = from; at < to; at++) {
            for (Row row : rows) {
                if (row.dissector.provesItself(bytes, at, end)) {
                    return at;
                }
            }
        }
        return to;
    }

    /** The last resort. Any line of a block's size resembles a block, so a link's own packet goes before that. */
    @Nullable
    Row resembling(byte[] bytes, Surroundings surroundings) {
        for (Row row : rows) {
            if (row.dissector.resembles(bytes, surroundings)) {
                return row.layer == Layer.BLOCKS && carriesNoData(bytes) ? null : row;
            }
        }
        return null;
    }

    /** The wrapper whose packet a datagram's payload is. */
    @Nullable
    Dissector wrapperOf(byte[] payload) {
        int size = payload.length;
        for (Row row : rows) {
            if (row.dissector instanceof Wrapper wrapper
                    && size > 0
                    && (wrapper.probe(payload, 0, size) == size || wrapper.provesItself(payload, 0, size))) {
                return wrapper;
            }
        }
        return null;
    }

    boolean carriesNoData(byte[] bytes) {
        for (Row row : rows) {
            if (row.dissector instanceof Wrapper wrapper && wrapper.carriesNoData(bytes)) {
                return true;
            }
        }
        return false;
    }
}

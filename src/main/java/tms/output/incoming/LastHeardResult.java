package tms.output.incoming;

import java.time.Instant;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import tms.output.JsonLine;
import tms.output.Palette;
import tms.output.Result;
import tms.protocol.Ipv4;
import tms.station.cache.LastHeardStore;
import tms.station.cache.PositionStore;
import tms.strings.Wording;

/** The last that was heard of a radio, as it stands at a time. */
public record LastHeardResult(
        LastHeardStore.LastHeard lastHeard,
        PositionStore.@Nullable LastPosition position,
        @Nullable String name,
        Instant now)
        implements Result {
    @Override
    public void write(JsonLine row) {
        row.put("from", lastHeard.radio().id())
                .put("name", name)
                .put("time", lastHeard.time().toString());
        row.putAddress("station", lastHeard.station()).put("registered", lastHeard.registered());
        if (position != null) {
            PositionFormat.write(row, position.point());
            row.putTime("fix_time", position.fixTime());
        }
    }

    @Override
    public String plain(Palette palette) {
        Boolean registered = lastHeard.registered();
        var line = new StringJoiner("  ");
        line.add(Wording.party(lastHeard.radio(), name));
        line.add(Wording.time(lastHeard.time()));
        if (lastHeard.station() != 0) {
            line.add(Ipv4.format(lastHeard.station()));
        }
        if (registered != null) {
            line.add(palette.paint(registered ? "registered" : "deregistered", registered));
        }
        if (position != null) {
            line.add(PositionFormat.plain(position.point()));
            line.add(PositionFormat.age(position.fixTime(), now));
        }
        return line.toString();
    }
}

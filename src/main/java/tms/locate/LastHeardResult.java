package tms.locate;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.protocol.Ipv4;
import tms.station.cache.LastHeardStore;
import tms.station.cache.PositionStore;
import tms.strings.Wording;
import tms.terminal.JsonLine;
import tms.terminal.Palette;
import tms.terminal.PositionFormat;
import tms.terminal.TableRow;

/** The last that was heard of a radio, as it stands at a time. */
public record LastHeardResult(
        LastHeardStore.LastHeard lastHeard,
        PositionStore.@Nullable LastPosition position,
        @Nullable String name,
        Instant now)
        implements TableRow {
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
    public List<String> cells(Palette palette) {
        return List.of(
                Wording.party(lastHeard.radio(), name),
                Wording.time(lastHeard.time()),
                lastHeard.station() == 0 ? "" : Ipv4.format(lastHeard.station()),
                registration(palette),
                position == null ? "" : PositionFormat.plain(position.point()),
                position == null ? "" : PositionFormat.age(position.fixTime(), now));
    }

    private String registration(Palette palette) {
        Boolean registered = lastHeard.registered();
        if (registered == null) {
            return "";
        }
        return palette.paint(registered ? "registered" : "deregistered", registered);
    }
}

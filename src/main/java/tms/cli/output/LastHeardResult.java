package tms.cli.output;

import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import tms.protocol.Ipv4;
import tms.station.LastHeardStore;
import tms.strings.Wording;

/** The last that was heard of a radio. */
public record LastHeardResult(
        LastHeardStore.LastHeard lastHeard, @Nullable String name) implements Result {
    @Override
    public void write(JsonLine row) {
        row.put("from", lastHeard.radio().id())
                .put("name", name)
                .put("time", lastHeard.time().toString());
        row.putAddress("station", lastHeard.station()).put("registered", lastHeard.registered());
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
        return line.toString();
    }
}

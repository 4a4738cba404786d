package tms.cli.output;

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
        return Wording.party(lastHeard.radio(), name) + "  " + Wording.time(lastHeard.time())
                + (lastHeard.station() == 0 ? "" : "  " + Ipv4.format(lastHeard.station()))
                + (registered == null
                        ? ""
                        : "  " + palette.paint(registered ? "registered" : "deregistered", registered));
    }
}

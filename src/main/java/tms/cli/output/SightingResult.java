package tms.cli.output;

import org.jspecify.annotations.Nullable;
import tms.protocol.Ipv4;
import tms.station.Whereabouts;
import tms.text.Words;

/** The last that was heard of a radio. */
public record SightingResult(
        Whereabouts.Sighting sighting, @Nullable String name) implements Result {
    @Override
    public void write(JsonLine row) {
        row.put("from", sighting.radio().id())
                .put("name", name)
                .put("time", sighting.time().toString());
        row.putAddress("station", sighting.station()).put("registered", sighting.registered());
    }

    @Override
    public String plain(Palette palette) {
        Boolean registered = sighting.registered();
        return Words.party(sighting.radio(), name) + "  " + Words.time(sighting.time())
                + (sighting.station() == 0 ? "" : "  " + Ipv4.format(sighting.station()))
                + (registered == null
                        ? ""
                        : "  " + palette.paint(registered ? "registered" : "deregistered", registered));
    }
}

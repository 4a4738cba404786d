package tms.locate;

import java.util.ArrayList;
import java.util.List;
import tms.position.Point;
import tms.station.cache.PositionStore;
import tms.terminal.JsonLine;
import tms.terminal.JsonObject;
import tms.terminal.PositionFormat;
import tms.terminal.Terminal;

/** The radios that have a position, as one FeatureCollection of RFC 7946. */
public record GeoJson(List<LastHeardResult> radios) implements JsonObject {
    public void print(Terminal terminal) {
        new JsonLine(terminal.stream()).print(this);
    }

    @Override
    public void write(JsonLine collection) {
        List<JsonObject> features = new ArrayList<>();
        for (LastHeardResult radio : radios) {
            if (radio.position() != null) {
                features.add(feature(radio, radio.position()));
            }
        }
        collection.put("type", "FeatureCollection");
        collection.put("features", features);
    }

    /** GeoJSON has the longitude first. */
    private static JsonObject feature(LastHeardResult radio, PositionStore.LastPosition position) {
        Point point = position.point();
        JsonObject geometry = object -> {
            object.put("type", "Point");
            object.put(
                    "coordinates",
                    List.of(PositionFormat.degrees(point.longitude()), PositionFormat.degrees(point.latitude())));
        };
        JsonObject properties = object -> {
            object.put("from", radio.lastHeard().radio().id());
            object.put("name", radio.name());
            object.putTime("fix_time", position.fixTime());
        };
        return feature -> {
            feature.put("type", "Feature");
            feature.put("geometry", geometry);
            feature.put("properties", properties);
        };
    }
}
